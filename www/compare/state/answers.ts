// The engine's answers, kept up with the case.

import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Advice, Comparison, ManyImpulses } from "../../../pkg/thrustline.js";
import { compareLane } from "../../engine/lane.ts";
import type { Fault } from "../../engine/outcome.ts";
import { report } from "../../state/notice.ts";
import { setupOf, type Trip } from "./case.ts";
import { trip } from "./store.ts";

/** Slower work waits until the pointer has rested this long. Less would start it in the middle of a drag. */
export const REST_MS = 120;
/** An outdated answer fades after this long. Less would flicker, and more would mislead for longer. */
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
/** The least thrust and flight time that would make an infeasible trip fly, once they are known. */
export const advice = signal<Advice>();
const outdated = computed(() => !answer.value || answer.value.trip !== trip.value);
export const busy = computed(() => outdated.value && !fault.value);
/** Whether the answer on screen has been outdated for `STALE_MS`. */
export const stale = signal(false);
/** The optimum with any number of burns, once that is known. It is null if none was found. */
export const many = signal<ManyImpulses | null>();

/** A value drawn from the trip, which changes only when its content does. */
export function derivedFromTrip<T>(of: (at: Trip) => T): ReadonlySignal<T | undefined> {
  const text = computed(() => trip.value && JSON.stringify(of(trip.value)));
  return computed(() => (text.value === undefined ? undefined : (JSON.parse(text.value) as T)));
}

const [firstLane, afterLane] = [compareLane(), compareLane()];

function compare(): void {
  const asked = trip.value;
  if (!asked) return;
  firstLane.ask(
    (engine) => engine.compare(setupOf(asked), asked.method),
    (outcome) =>
      batch(() => {
        fault.value = outcome.fault;
        if (outcome.fault) report(outcome.fault);
        if (!outcome.value) return;
        advice.value = undefined;
        many.value = undefined;
        stale.value = false;
        answer.value = {
          ...outcome.value,
          trip: asked,
          flies: outcome.value.low_thrust.status !== "infeasible",
        };
      }),
  );
}

/** The many-impulse optimum and the advice each take dozens of solves. */
function findImpulsesAndAdvice(): (() => void) | undefined {
  const shown = answer.value;
  if (!shown) return;
  const setup = setupOf(shown.trip);
  const advise = (): void =>
    afterLane.ask(
      (engine) => engine.advise(setup),
      ({ value }) => {
        if (answer.value === shown) advice.value = value ?? { thrust_n: null, flight_days: null };
      },
    );
  const optimize = (): void =>
    afterLane.ask(
      (engine) => engine.manyImpulses(setup),
      ({ value }) => {
        if (answer.value !== shown) return;
        many.value = value ?? null;
        if (!shown.flies && shown.trip.method === "conic_sqp") advise();
      },
    );
  const timer = setTimeout(optimize, REST_MS);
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
  for (const follow of [compare, findImpulsesAndAdvice, fade]) effect(follow);
}
