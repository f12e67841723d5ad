// Global searches: one Worker keeps the archive of solutions, and the pool makes the hops.

import { signal } from "@preact/signals";
import type { MissionFile, SearchProgress } from "../../pkg/thrustline.js";
import { Lane } from "../engine/lane.ts";
import type { Fault } from "../engine/outcome.ts";
import { pool } from "../engine/pool.ts";
import { openResult, running, stopStudy } from "./running.ts";

/** More searches can be compared, but each keeps its archive in the saved work. */
const MAX_KEPT = 6;
/** A search pauses by itself after this long, so that a forgotten tab does not keep every core busy. */
export const RUN_SECONDS = 60;
/** Hops are recorded this many at a time. More copies the archive less often, but delays the best so far. */
const BATCH = 6;

export interface Search {
  /** Counts the searches from 1, and is the seed of this one. */
  number: number;
  mission: MissionFile;
  standing?: SearchProgress;
  seconds: number;
  fault?: Fault;
}

/** The one that is shown comes first. */
export const searches = signal<Search[]>([]);

const [archiveLane, resultLane] = [new Lane(5000), new Lane()];

function put(search: Search): void {
  searches.value = [search, ...searches.value.filter(({ number }) => number !== search.number)].slice(
    0,
    MAX_KEPT,
  );
}

export function showSearch(search: Search): void {
  stopStudy();
  put(search);
}

export function openFind({ standing }: Search, index: number): void {
  if (standing?.finds[index])
    resultLane.ask(
      (engine) => engine.findOf(standing.saved, index),
      ({ value }) => openResult(value),
    );
}

/** Stops, and opens the best so far. */
export function finishSearch(): void {
  stopStudy();
  if (searches.value[0]) openFind(searches.value[0], 0);
}

/** `origin` is a result to begin from. */
export function startSearch(mission: MissionFile, origin?: string): void {
  const number = 1 + Math.max(0, ...searches.value.map((search) => search.number));
  resumeSearch(
    { number, mission, seconds: 0 },
    JSON.stringify(origin ? { ...JSON.parse(origin), mission } : mission),
  );
}

export function resumeSearch(from: Search, file = JSON.stringify(from.mission)): void {
  let search: Search = { ...from, fault: undefined };
  showSearch(search);
  const [outcomes, idle, started] = [new Map<number, string>(), new Set(pool), performance.now()];
  let [asked, isRecording, isWanted] = [search.standing?.hops ?? 0, false, true];
  const fail = (fault: Fault): void => showSearch({ ...search, fault });

  function dispatch(): void {
    for (const lane of idle) {
      const [number, hop] = [asked, search.standing?.next[asked - search.standing.hops]];
      if (!hop) return;
      asked += 1;
      idle.delete(lane);
      lane.ask(
        (engine) => engine.hop(hop),
        ({ value, fault }) => {
          if (!isWanted) return;
          if (fault) return fail(fault);
          outcomes.set(number, value);
          idle.add(lane);
          dispatch();
          record();
        },
      );
    }
  }

  function record(isFirst = false): void {
    const [hops, ready]: [number, string[]] = [search.standing?.hops ?? 0, []];
    for (let next = outcomes.get(hops); next; next = outcomes.get(hops + ready.length)) ready.push(next);
    if (isRecording || (!isFirst && ready.length < (idle.size > 0 ? 1 : BATCH))) return;
    isRecording = true;
    archiveLane.ask(
      (engine) => engine.advanceSearch(search.standing?.saved ?? file, search.number, ready),
      ({ value: standing, fault }) => {
        if (!isWanted) return;
        if (fault) return fail(fault);
        const seconds = (performance.now() - started) / 1000;
        for (const offset of ready.keys()) outcomes.delete(hops + offset);
        [search, isRecording] = [{ ...search, standing, seconds: from.seconds + seconds }, false];
        put(search);
        if (seconds >= RUN_SECONDS) return finishSearch();
        dispatch();
        record();
      },
    );
  }

  running.value = {
    kind: "search",
    cancel() {
      isWanted = false;
      for (const lane of pool) lane.drop();
    },
  };
  record(true);
}
