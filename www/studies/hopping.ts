// The running of a search: one Worker keeps its archive of solutions, and others make the hops.

import type { SearchProgress } from "../../pkg/thrustline.js";
import type { Lane } from "../engine/lane.ts";
import type { Fault } from "../engine/outcome.ts";

/** Hops are recorded this many at a time. More copies the archive less often, but delays the best so far. */
const BATCH = 6;

interface Run {
  lanes: Lane[];
  archiveLane: Lane;
  seed: number;
  /** The mission or the result to begin from, unless there is a `standing` to go on from. */
  file: string;
  standing?: SearchProgress;
  onProgress(standing: SearchProgress): void;
  onFault(fault: Fault): void;
}

/** Hops until the returned function is called, which either listener may do. */
export function hop({ lanes, archiveLane, seed, file, standing, onProgress, onFault }: Run): () => void {
  const [outcomes, idle] = [new Map<number, string>(), new Set(lanes)];
  let [asked, isRecording, isWanted] = [standing?.hops ?? 0, false, true];

  function dispatch(): void {
    for (const lane of idle) {
      const [number, next] = [asked, standing?.next[asked - standing.hops]];
      if (!next) return;
      asked += 1;
      idle.delete(lane);
      lane.ask(
        (engine) => engine.hop(next),
        ({ value, fault }) => {
          if (!isWanted) return;
          if (fault) return onFault(fault);
          outcomes.set(number, value);
          idle.add(lane);
          dispatch();
          record();
        },
      );
    }
  }

  function record(isFirst = false): void {
    const [hops, ready]: [number, string[]] = [standing?.hops ?? 0, []];
    for (let next = outcomes.get(hops); next; next = outcomes.get(hops + ready.length)) ready.push(next);
    // The first hop goes on from the given start, so its outcome is worth having at once.
    const least = idle.size > 0 || hops === 0 ? 1 : BATCH;
    if (isRecording || (!isFirst && ready.length < least)) return;
    isRecording = true;
    archiveLane.ask(
      (engine) => engine.advanceSearch(standing?.saved ?? file, seed, ready),
      ({ value, fault }) => {
        if (!isWanted) return;
        if (fault) return onFault(fault);
        for (const offset of ready.keys()) outcomes.delete(hops + offset);
        [standing, isRecording] = [value, false];
        onProgress(value);
        if (!isWanted) return;
        dispatch();
        record();
      },
    );
  }

  record(true);
  return () => {
    isWanted = false;
    for (const lane of lanes) lane.drop();
  };
}
