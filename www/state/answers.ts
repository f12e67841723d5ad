// The engine's answers, kept up with the case.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Advice, Comparison } from "../../pkg/thrustline.js";
import type { ContourMap } from "../charts/contours.ts";
import { Lane } from "../engine/lane.ts";
import type { Fault } from "../engine/worker.ts";
import { missionOf, type Trip } from "./case.ts";
import { destination, layer, notice, origin, trip, view } from "./store.ts";

/** The grid while the plot moves, and once it has come to rest. */
const COARSE: [number, number] = [100, 70];
const FINE: [number, number] = [300, 200];
const REST_MS = 120;
const STALE_MS = 300;

/** An answer carries its question, so that every view shows one consistent case. */
export interface Answer extends Comparison {
  trip: Trip;
  /** Whether a low-thrust trajectory was found. */
  flies: boolean;
}

export const answer = signal<Answer>();
/** Why the current trip has no answer. */
export const fault = signal<Fault>();
/** What would mend the answer, once that is known. */
export const advice = signal<Advice>();
const outdated = computed(() => !answer.value || answer.value.trip !== trip.value);
export const busy = computed(() => outdated.value && !fault.value);
/** Whether the answer on screen has been to an earlier question for long enough to say so. */
export const stale = signal(false);
export const porkchop = signal<ContourMap>();

const [compareLane, adviceLane, plotLane] = [new Lane(), new Lane(), new Lane()];

function compare(): void {
  const asked = trip.value;
  if (!asked) return;
  compareLane.ask(
    (engine) => engine.compare(missionOf(asked)),
    (outcome) =>
      batch(() => {
        fault.value = outcome.fault;
        if (outcome.fault && !outcome.fault.field) notice.value = outcome.fault.message;
        if (!outcome.value) return;
        advice.value = undefined;
        stale.value = false;
        answer.value = {
          ...outcome.value,
          trip: asked,
          flies: outcome.value.low_thrust.status !== "infeasible",
        };
      }),
  );
}

/** Advice takes dozens of solves, so it waits for the pointer to rest. */
function advise(): (() => void) | undefined {
  const failed = answer.value;
  if (!failed || failed.flies) return;
  const ask = (): void =>
    adviceLane.ask(
      (engine) => engine.advise(missionOf(failed.trip)),
      ({ value }) => {
        if (answer.value === failed) advice.value = value ?? { thrust_n: null, flight_days: null };
      },
    );
  const timer = setTimeout(ask, REST_MS);
  return () => clearTimeout(timer);
}

function plot(): (() => void) | undefined {
  const [from, to, shown] = [origin.value, destination.value, view.value];
  if (!from || !to || !shown) return;
  const request = { from, to, depart_jd_tdb: shown.depart, arrive_jd_tdb: shown.arrive, layer: layer.value };
  const ask = (grid: [number, number]): void =>
    plotLane.ask(
      (engine) => engine.porkchop({ ...request, grid }),
      (outcome) => {
        if (outcome.value) porkchop.value = outcome.value;
        else notice.value = outcome.fault.message;
      },
    );
  ask(COARSE);
  const timer = setTimeout(ask, REST_MS, FINE);
  return () => clearTimeout(timer);
}

function fade(): (() => void) | undefined {
  // Each new answer starts the wait again, so a drag that outruns the engine does not fade.
  if (!answer.value || !outdated.value) return;
  const timer = setTimeout(() => {
    stale.value = true;
  }, STALE_MS);
  return () => clearTimeout(timer);
}

export function startAnswers(): void {
  for (const follow of [compare, advise, plot, fade]) effect(follow);
}
