// Global searches: one Worker keeps the books, and the pool makes the hops.

import { signal } from "@preact/signals";
import type { MissionFile, Standing } from "../../pkg/thrustline.js";
import { Lane } from "../engine/lane.ts";
import { pool } from "../engine/pool.ts";
import type { Fault } from "../engine/worker.ts";
import { openResult, running, stopStudy } from "./running.ts";

const MOST_KEPT = 6;
/** It pauses by itself after this long. */
export const STINT_SECONDS = 60;
/** The books are heavy to pass round, so this many outcomes are entered together. */
const BATCH = 6;

export interface Search {
  /** It is also the seed. */
  number: number;
  mission: MissionFile;
  standing?: Standing;
  seconds: number;
  fault?: Fault;
}

/** The one that is shown comes first. */
export const searches = signal<Search[]>([]);

const [keeper, reader] = [new Lane(5000), new Lane()];

function put(search: Search): void {
  searches.value = [search, ...searches.value.filter(({ number }) => number !== search.number)].slice(
    0,
    MOST_KEPT,
  );
}

export function showSearch(search: Search): void {
  stopStudy();
  put(search);
}

export function openFind({ standing }: Search, index: number): void {
  if (standing?.finds[index])
    reader.ask(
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
  let [asked, isEntering, isWanted] = [search.standing?.hops ?? 0, false, true];
  const fail = (fault: Fault): void => showSearch({ ...search, fault });

  function hand(): void {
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
          hand();
          enter();
        },
      );
    }
  }

  function enter(isFirst = false): void {
    const [hops, ready]: [number, string[]] = [search.standing?.hops ?? 0, []];
    for (let next = outcomes.get(hops); next; next = outcomes.get(hops + ready.length)) ready.push(next);
    if (isEntering || (!isFirst && ready.length < (idle.size > 0 ? 1 : BATCH))) return;
    isEntering = true;
    keeper.ask(
      (engine) => engine.advanceSearch(search.standing?.saved ?? file, search.number, ready),
      ({ value: standing, fault }) => {
        if (!isWanted) return;
        if (fault) return fail(fault);
        const seconds = (performance.now() - started) / 1000;
        for (const offset of ready.keys()) outcomes.delete(hops + offset);
        [search, isEntering] = [{ ...search, standing, seconds: from.seconds + seconds }, false];
        put(search);
        if (seconds >= STINT_SECONDS) return finishSearch();
        hand();
        enter();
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
  enter(true);
}
