// All that the user has made, as one value: to store, and to set aside during a lesson.

import { batch, signal } from "@preact/signals";
import type { MissionFile, TransferFile } from "../../pkg/thrustline.js";
import { emptyMission, future, mission, openMission, origin, past, readMission } from "../design/mission.ts";
import { design, sketch } from "../design/solving.ts";
import { isRecord, valueAt } from "../forms/paths.ts";
import { isSolving, picture, readTransfer, transfer } from "../spiral/transfer.ts";
import { stopStudy } from "../studies/running.ts";
import { type Search, searches } from "../studies/search.ts";
import { type Study, study } from "../studies/sweep.ts";
import { addressOf, readAddress } from "./address.ts";
import { display, notice, open, pins, trip, view } from "./store.ts";
import { lesson, shownView, VIEWS, type ViewName } from "./view.ts";

/** A spiral that took longer than this is kept with its answer. */
const SLOW_SECONDS = 2;

export interface Work {
  view: ViewName;
  /** As its address. */
  compare?: string;
  design?: { mission: MissionFile; origin?: string; past?: MissionFile[] };
  spiral?: { file: TransferFile; origin?: string };
  searches?: Search[];
  study?: Study;
}

/** The address of a case of Compare that is not opened until that view is. */
const parked = signal<string>();
const setAside = signal<Work>();

export function compareAddress(): string | undefined {
  const [at, shown] = [trip.value, view.value];
  return at && shown && addressOf({ trip: at, view: shown, display: display.value, pins: pins.value });
}

export function currentWork(): Work {
  if (setAside.value) return setAside.value;
  const [asked, shown] = [transfer.value, isSolving.value ? undefined : picture.value];
  const isDear = shown && (shown.result.status === "stopped" || shown.result.solve_seconds > SLOW_SECONDS);
  return {
    view: shownView.value,
    compare: compareAddress() ?? parked.value,
    design: mission.value && { mission: mission.value, origin: origin.value, past: past.value },
    spiral: asked && isDear && shown.of === asked.file ? { file: asked.file, origin: shown.file } : asked,
    searches: searches.value,
    study: study.value,
  };
}

/** Whether a stored value has the shape that the views rely on. */
export function isWork(value: unknown): value is Work {
  const at = (path: string): unknown => valueAt(value, path);
  const optional = (path: string, isSound: (part: unknown) => unknown): boolean =>
    at(path) === undefined || Boolean(isSound(at(path)));
  const isMission = (part: unknown): unknown => readMission(JSON.stringify(part ?? null));
  const isList = (path: string) => (): boolean => Array.isArray(at(path));
  return (
    VIEWS.some((name) => name === at("view")) &&
    optional("compare", (part) => typeof part === "string") &&
    optional("design", () => isMission(at("design.mission"))) &&
    optional("design.origin", (part) => readMission(String(part))) &&
    optional("design.past", (part) => Array.isArray(part) && part.every(isMission)) &&
    optional("spiral", () => readTransfer(JSON.stringify(at("spiral.file") ?? null))) &&
    optional(
      "searches",
      (part) => Array.isArray(part) && part.every((search) => isRecord(search) && isMission(search.mission)),
    ) &&
    ["inputs", "runs", "results", "sweep.points"].every((key) => optional("study", isList(`study.${key}`)))
  );
}

/** Replaces everything. */
export function putWork(work: Work): void {
  batch(() => {
    stopStudy();
    [trip.value, parked.value, sketch.value] = [undefined, work.compare, undefined];
    if (mission.value !== work.design?.mission) design.value = undefined;
    if (transfer.value?.file !== work.spiral?.file)
      [transfer.value, picture.value] = [work.spiral && { ...work.spiral }, undefined];
    [mission.value, origin.value] = [work.design?.mission, work.design?.origin];
    [past.value, future.value] = [work.design?.past ?? [], []];
    [searches.value, study.value] = [work.searches ?? [], work.study];
    showView(work.view);
  });
}

/** Supplies what is not there yet, and what a link could not hold of the same case. */
export function addWork(work: Work): void {
  const aside = setAside.value;
  if (aside) {
    setAside.value = {
      ...work,
      ...Object.fromEntries(Object.entries(aside).filter(([, part]) => part && part.length !== 0)),
    };
    return;
  }
  const isSame = (now: unknown, kept: unknown): boolean =>
    !now || JSON.stringify(now) === JSON.stringify(kept);
  batch(() => {
    parked.value = work.compare;
    if (work.design && isSame(mission.value, work.design.mission)) {
      mission.value ??= work.design.mission;
      [origin.value, past.value] = [work.design.origin, work.design.past ?? []];
    }
    if (
      work.spiral &&
      isSame(transfer.value?.file, work.spiral.file) &&
      (work.spiral.origin || !transfer.value)
    )
      transfer.value = work.spiral;
    if (searches.value.length === 0) searches.value = work.searches ?? [];
    study.value ??= work.study;
  });
}

/** A view that has nothing in it yet gets its first example. */
export function showView(name: ViewName): void {
  shownView.value = name;
  if (name === "compare" && !trip.value)
    open({ ...readAddress(parked.value ?? ""), ...(notice.value && { problem: notice.value }) });
  if (name === "compare" || (name === "design" ? mission : transfer).value) return;
  import("../examples.ts").then(
    ({ MISSIONS, SPIRALS }) => {
      const file = SPIRALS.get("gto_geo_quick");
      if (shownView.value !== name || lesson.value) return;
      if (name === "design" && !mission.value) openMission(MISSIONS.get("mars_ceres_10kw") ?? emptyMission());
      if (name === "spiral") transfer.value ??= file && { file };
    },
    () => {
      notice.value = "That view could not be loaded. Check the connection, and reload the page.";
    },
  );
}

export function enterLesson(key: string): void {
  batch(() => {
    setAside.value ??= currentWork();
    lesson.value = key;
  });
}

/** With `keep`, the lesson's case takes the place of the user's own in its view. */
export function leaveLesson(keep = false): void {
  const aside = setAside.value;
  if (!aside) return;
  batch(() => {
    [setAside.value, lesson.value] = [undefined, undefined];
    const [now, name] = [currentWork(), shownView.value];
    const earlier = aside.design ? [...(aside.design.past ?? []), aside.design.mission] : [];
    const part = name === "design" ? now.design && { ...now.design, past: earlier } : now[name];
    putWork(keep ? { ...aside, view: name, [name]: part } : aside);
  });
}
