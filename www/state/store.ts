// The case on screen, and the ways to change it.

import { batch, computed, signal } from "@preact/signals";
import type { LaunchWindow, Layer, Which } from "../../pkg/thrustline.js";
import { Lane } from "../engine/lane.ts";
import { clamp, julianDay, wholeDay } from "../format.ts";
import {
  type Craft,
  type Dates,
  FIRST_JD,
  isShowable,
  LAST_JD,
  type Link,
  type Range,
  type Route,
  type Trip,
  type View,
} from "./case.ts";

/** Both are empty until the first launch window is known. */
export const trip = signal<Trip>();
export const view = signal<View>();
/** Apart from the trip, for what need not change each time the marker moves. */
export const origin = computed(() => trip.value?.from);
export const destination = computed(() => trip.value?.to);
export const layer = signal<Layer>("total");
/** The place of the time slider, from 0 at launch to 1 at arrival. */
export const moment = signal(0.6);
/** A message for the whole page. */
export const notice = signal<string>();

const windowLane = new Lane();

const today = (): number => wholeDay(julianDay(new Date()) - 0.5);

/** Counts the changes of case, so that a window which arrives after a later one is ignored. */
let changes = 0;

/** Finds a launch window. `arrive` gets none if the page cannot show it. */
function findWindow(
  { from, to }: Route,
  jd_tdb: number,
  which: Which,
  arrive: (found?: LaunchWindow) => void,
): void {
  const change = ++changes;
  windowLane.ask(
    (engine) => engine.launchWindow({ from, to, jd_tdb, which }),
    ({ value, fault }) => {
      if (change !== changes) return;
      if (fault && !fault.field) notice.value = fault.message;
      else
        batch(() =>
          arrive(
            value && [...value.depart_jd_tdb, ...value.arrive_jd_tdb].every(isShowable) ? value : undefined,
          ),
        );
    },
  );
}

function showWindow(base: Route & Craft, found?: LaunchWindow): void {
  if (found) {
    view.value = { depart: found.depart_jd_tdb, arrive: found.arrive_jd_tdb };
    trip.value = { ...base, depart: found.best_jd_tdb, days: found.best_days };
  } else {
    notice.value = "That launch window is outside the years 1000 to 2999.";
  }
}

export function open(link: Link): void {
  const { route, craft, dates } = link;
  const show = (found?: LaunchWindow): void => {
    notice.value = link.problem;
    layer.value = link.layer;
    if (!dates) {
      showWindow({ ...route, ...craft }, found);
      return;
    }
    trip.value = { ...route, ...craft, ...dates };
    // With no window to show, any view will do: it is moved to the dates.
    const [depart, arrive]: [Range, Range] = found
      ? [found.depart_jd_tdb, found.arrive_jd_tdb]
      : [
          [0, 300],
          [0, 300],
        ];
    setView(link.view ?? including({ depart, arrive }, dates));
  };
  if (link.view) {
    changes += 1;
    batch(show);
  } else {
    findWindow(route, dates?.depart ?? today(), dates ? "nearest" : "upcoming", show);
  }
}

function goToWindow(route: Route, jd: number, which: Which): void {
  const { from, to } = route;
  findWindow(route, jd, which, (found) => trip.value && showWindow({ ...trip.value, from, to }, found));
}

export function stepWindow(which: Which): void {
  if (trip.value) goToWindow(trip.value, trip.value.depart, which);
}

export function chooseRoute(route: Route): void {
  goToWindow(route, today(), "upcoming");
}

export function setCraft(craft: Partial<Craft>): void {
  if (trip.value) trip.value = { ...trip.value, ...craft };
}

/** Slides a range, whole, back between the first and the last date that can be shown. */
function showable([low, high]: Range): Range {
  const span = Math.min(high - low, LAST_JD - FIRST_JD);
  const start = clamp(low, FIRST_JD, LAST_JD - span);
  return [start, start + span];
}

export function setView({ depart, arrive }: View): void {
  view.value = { depart: showable(depart), arrive: showable(arrive) };
}

/** Moves the marker, in whole days, and brings the plot along if the marker would leave it. */
export function moveTo(dates: Dates): void {
  const [before, shown] = [trip.value, view.value];
  if (!before || !shown) return;
  const depart = clamp(wholeDay(dates.depart), FIRST_JD, LAST_JD - 1);
  const days = clamp(wholeDay(dates.depart + dates.days) - depart, 1, LAST_JD - depart);
  if (depart === before.depart && days === before.days) return;
  batch(() => {
    changes += 1;
    trip.value = { ...before, depart, days };
    const moved = including(shown, { depart, days });
    if (moved.depart !== shown.depart || moved.arrive !== shown.arrive) setView(moved);
  });
}

/** The view, with each range that lacks its date centred on that date. */
function including(shown: View, { depart, days }: Dates): View {
  const around = (range: Range, jd: number): Range => {
    const half = (range[1] - range[0]) / 2;
    return Math.abs(range[0] + half - jd) > half + 1 ? [jd - half, jd + half] : range;
  };
  return { depart: around(shown.depart, depart), arrive: around(shown.arrive, depart + days) };
}
