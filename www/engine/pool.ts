// The Workers that long work is spread over. One piece of work has them at a time.

import { compareLane, Lane } from "./lane.ts";

/** More Workers finish a grid sooner on a large machine, but each has its own copy of the memory. */
const MAX_WORKERS = 8;
/** A job that is no longer wanted keeps its Worker for about twice this. Less restarts more Workers. */
const PATIENCE_MS = 60;

const length = Math.min(navigator.hardwareConcurrency || 2, MAX_WORKERS);

export const comparePool = Array.from({ length }, () => compareLane(PATIENCE_MS));
export const pool = Array.from({ length }, () => new Lane(PATIENCE_MS));
