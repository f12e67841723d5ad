// The Workers that long work is spread over. One piece of work has them at a time.

import { Lane } from "./lane.ts";

const MOST_WORKERS = 8;
/** A job that is no longer wanted keeps its Worker for about twice this. */
const PATIENCE_MS = 60;

export const pool = Array.from(
  { length: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS) },
  () => new Lane(PATIENCE_MS),
);
