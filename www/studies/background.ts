// The search that follows every answer to a mission with free dates. It changes only the answer, so
// the mission, the undo list and the saved work never hear of it.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { proxy } from "comlink";
import type { MissionFile, Score, SearchProgress, Solution } from "../../pkg/thrustline.js";
import { mission, origin } from "../design/mission.ts";
import { type Answer, design, fault, isSolving } from "../design/solving.ts";
import { askAll } from "../engine/batch.ts";
import { Lane } from "../engine/lane.ts";
import { hop } from "./hopping.ts";
import { running } from "./running.ts";

/** It begins after this pause, so that a drag or a run of edits starts no Workers. */
const PAUSE_MS = 400;
/** It ends at whichever of these comes first. More finds more, and keeps the cores busy for longer. */
const MOST_MS = 20_000;
const MOST_HOPS = 400;
/** A find replaces the answer if it gains this share, and this much in the objective's own unit. */
const LEAST_SHARE = 5e-4;
const LEAST_GAIN = 2e-4;
/** One core is left for the page and its solves. */
const WORKERS = Math.max(1, Math.min((navigator.hardwareConcurrency || 2) - 1, 4));
/** A hop that is no longer wanted keeps its Worker for about twice this. */
const PATIENCE_MS = 60;

export interface Background {
  /** The answer before the search, and the best that it has led to. */
  first: Answer;
  best: Answer;
  hops: number;
  /** Only while it runs. */
  stop?(): void;
}

export const background = signal<Background>();

const lanes = Array.from({ length: WORKERS }, () => new Lane(PATIENCE_MS));
const [archiveLane, finishLane] = [new Lane(5000), new Lane(PATIENCE_MS)];

/** The latest flight that a search found. After an edit, the next search tries it first. */
let found: Solution | undefined;

const routeOf = ({ events = [] }: Solution): string => events.map((event) => event.body).join();
const flies = ({ result }: Answer): boolean => result.status !== "infeasible";

const beats = (value: number, other: Score): boolean =>
  other.sense * (value - other.value) > Math.max(LEAST_SHARE * Math.abs(other.value), LEAST_GAIN);

function search(first: Answer): () => void {
  let [best, hops] = [first, 0];
  /** What a find must beat to be worth finishing. */
  let bar = flies(first) ? first.score : undefined;
  let [isHopping, isFinishing] = [true, false];
  let [stopHops, stopFinishing] = [(): void => {}, (): void => {}];

  function publish(): void {
    background.value = { first, best, hops, stop: isHopping || isFinishing ? stop : undefined };
  }

  function endHops(): void {
    for (const timer of timers) clearTimeout(timer);
    if (isHopping) stopHops();
    isHopping = false;
    publish();
  }

  function stop(): void {
    if (isFinishing) stopFinishing();
    isFinishing = false;
    endHops();
  }

  /** A hop stops short of the optimum, so a find is solved to the end before it is judged. */
  function finish(saved: string): void {
    isFinishing = true;
    stopFinishing = askAll(
      [finishLane],
      [saved],
      () => async (engine) => {
        const find = await engine.findOf(saved, 0);
        if (find.fault) return find;
        const file = JSON.stringify({ ...JSON.parse(find.value), mission: first.of });
        return engine.design(
          file,
          proxy(() => {}),
        );
      },
      (_, { value }) =>
        batch(() => {
          const answer = value && { ...value, of: first.of };
          if (answer && flies(answer) && (!flies(best) || beats(answer.score.value, best.score))) {
            [best, found] = [answer, answer.result];
            design.value = answer;
          }
          isFinishing = false;
          publish();
        }),
    );
  }

  function onProgress({ finds: [top], saved, hops: made }: SearchProgress): void {
    hops = made;
    if (top && (!bar || beats(top.value, bar))) {
      bar = { ...first.score, value: top.value };
      finish(saved);
    }
    if (hops >= MOST_HOPS) endHops();
  }

  function begin(): void {
    const start = found && routeOf(found) === routeOf(first.result) ? found : first.result;
    // Adding flybys would change the mission, which only the Search panel does.
    const file = JSON.stringify({ ...start, mission: { ...first.of, sequence: undefined } });
    stopHops = hop({ lanes, archiveLane, seed: 1, file, onProgress, onFault: endHops });
  }

  const timers = [setTimeout(begin, PAUSE_MS), setTimeout(endHops, PAUSE_MS + MOST_MS)];
  publish();
  return stop;
}

/** The file of the answer on screen, if a search found it. Another search should not lose it. */
export function improvedResult(): string | undefined {
  const { first, best } = background.value ?? {};
  const isShown = best && best !== first && best === design.value && best.of === mission.value;
  return isShown ? JSON.stringify(best.result) : undefined;
}

/** Searches after each answer, until the returned function is called. */
export function searchInBackground(): () => void {
  // A flight that the user has opened or started from is the one that they want to see.
  const chosenFor = signal<MissionFile>();
  const stopWatching = effect(() => {
    chosenFor.value = origin.value === undefined ? undefined : mission.peek();
  });
  const isDue = computed(() => {
    const [asked, answer] = [mission.value, design.value];
    const isAnswered = answer?.of === asked && !isSolving.value && !fault.value;
    return isAnswered && answer?.has_free_dates && chosenFor.value !== asked && !running.value;
  });
  const stopSearching = effect(() => {
    const answer = isDue.value && design.peek();
    return answer && answer !== background.peek()?.best ? untracked(() => search(answer)) : undefined;
  });
  return () => {
    stopSearching();
    stopWatching();
  };
}
