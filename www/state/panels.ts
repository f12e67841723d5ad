// What the side panel shows, computed while it is open.

import { effect, type Signal, signal } from "@preact/signals";
import type { Comparison, Drive, Front, LaunchWindow, MethodName } from "../../pkg/thrustline.js";
import { askAll } from "../engine/batch.ts";
import { compareLane, type Question } from "../engine/lane.ts";
import type { Outcome } from "../engine/worker.ts";
import { steady } from "./answers.ts";
import { type Range, setupOf, surveyOf, type Trip } from "./case.ts";
import { panel, pins, report, today, view } from "./store.ts";

const FRONT_POINTS = 49;
/** The quickest first. */
export const METHODS: MethodName[] = ["conic_sqp", "spline", "shooting", "slsqp"];

/** The answers so far to a list of questions. */
export type Sheet<Job, T> = { job: Job; outcome?: Outcome<T> }[];

export interface Curve {
  drive: Drive;
  trip: Trip;
  days: Range;
}

export const fronts = signal<Sheet<Curve, Front>>([]);
export const windows = signal<Sheet<null, LaunchWindow[]>>([]);
export const pinned = signal<Sheet<Trip, Comparison>>([]);
export const methods = signal<Sheet<MethodName, Comparison>>([]);

const lane = compareLane();

/** With `keep`, an old answer stands in each place until its new one comes. */
function fill<Job, T>(
  sheet: Signal<Sheet<Job, T>>,
  jobs: Job[],
  question: (job: Job) => Question<T>,
  keep = false,
): () => void {
  const old = keep ? sheet.peek() : [];
  sheet.value = jobs.map((job, index) => old[index] ?? { job });
  return askAll(
    [lane],
    [...jobs.entries()],
    ([, job]) => question(job),
    ([index, job], outcome) => {
      if (outcome.fault && !outcome.fault.field) report(outcome.fault);
      sheet.value = sheet.value.with(index, { job, outcome });
    },
  );
}

const survey = steady(surveyOf);
const anyMethod = steady((at): Trip => ({ ...at, method: "conic_sqp" }));
const curves = steady((at): Curve[] => {
  const [first = 0, last = 0] = view.value?.arrive.map((jd) => jd - at.depart) ?? [];
  const longest = Math.max(last, at.days);
  const days: Range = [Math.min(Math.max(first, 0.1 * longest), at.days), longest];
  const curve = (drive: Drive, times = 1): Curve => ({
    drive,
    days,
    trip: { ...at, days: 1, method: "conic_sqp", thrust: Number((times * at.thrust).toPrecision(10)) },
  });
  const thrusts = [1, at.lower, at.higher].map((times) => curve("low_thrust", times));
  return [curve("two_impulses"), ...thrusts, curve("many_impulses")];
});

const compare =
  (at: Trip, method: MethodName): Question<Comparison> =>
  (engine) =>
    engine.compare(setupOf(at), method);

function follow(): (() => void) | undefined {
  switch (panel.value) {
    case "fronts":
      return fill(
        fronts,
        curves.value ?? [],
        ({ drive, trip: at, days }) => {
          const jd_tdb: Range = [at.depart + days[0], at.depart + days[1]];
          return (engine) => engine.front(setupOf(at), drive, { jd_tdb, count: FRONT_POINTS });
        },
        true,
      );
    case "windows": {
      const asked = survey.value;
      return (
        asked &&
        fill(
          windows,
          [null],
          () => (engine) => engine.launchWindows({ survey: asked, jd_tdb: today(), which: "upcoming" }),
        )
      );
    }
    case "pinned":
      return fill(pinned, pins.value, (pin) => compare(pin, pin.method));
    case "methods": {
      const at = anyMethod.value;
      return at && fill(methods, METHODS, (method) => compare(at, method));
    }
    default:
      return undefined;
  }
}

export function startPanels(): void {
  effect(follow);
}
