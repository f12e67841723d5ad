// All that the user has made, as one value: to store, and to set aside during a lesson.

import { batch, signal } from "@preact/signals";
import { valueAt } from "../paths.ts";
import { notice } from "./notice.ts";
import { parts, type SavedParts, views } from "./registry.ts";
import { lesson, shownView, VIEWS, type ViewName } from "./view.ts";

export type Work = { view: ViewName } & Partial<SavedParts>;

/** The user's own work, while a lesson is open. */
const setAside = signal<Work>();

export function currentWork(): Work {
  if (setAside.value) return setAside.value;
  const saved = [...parts].map(([key, part]) => [key, part.current()]);
  return { view: shownView.value, ...Object.fromEntries(saved) };
}

/** Whether a stored value has the shape that the views rely on. */
export function isWork(value: unknown): value is Work {
  return (
    VIEWS.some((name) => name === valueAt(value, "view")) &&
    [...parts].every(([key, part]) => valueAt(value, key) === undefined || part.isValid(valueAt(value, key)))
  );
}

/** The names of its cases, with that of its shown view first. */
export function titlesOf(work: Work): string[] {
  const keys = new Set([work.view, ...parts.keys()]);
  return [...new Set([...keys].flatMap((key) => (work[key] && parts.get(key)?.title?.(work[key])) || []))];
}

/** Replaces everything. */
export function putWork(work: Work): void {
  batch(() => {
    for (const [key, part] of parts) part.replace(work[key]);
    showView(work.view);
  });
}

/** Adds saved work to what an address has opened, and replaces nothing. */
export function addWork(work: Work): void {
  const aside = setAside.value;
  if (aside) {
    const isEmpty = (part: unknown): boolean => !part || (Array.isArray(part) && part.length === 0);
    const present = Object.entries(aside).filter(([, part]) => !isEmpty(part));
    setAside.value = { ...work, ...Object.fromEntries(present) };
    return;
  }
  batch(() => {
    for (const [key, part] of parts) part.merge(work[key]);
  });
}

/** Whether a view has no file yet, or the same one as was saved. */
export const isAbsentOrSame = (now: unknown, saved: unknown): boolean =>
  !now || JSON.stringify(now) === JSON.stringify(saved);

export function showView(name: ViewName): void {
  shownView.value = name;
  views.get(name)?.ensureCase();
}

/** Fetches the examples, and hands them over if the view is still the one on screen. */
export function withExamples(name: ViewName, use: (examples: typeof import("../examples.ts")) => void): void {
  import("../examples.ts").then(
    (examples) => shownView.value === name && !lesson.value && use(examples),
    () => {
      notice.value = "That view could not be loaded. Check the connection, and reload the page.";
    },
  );
}

/** Opens a file in the last view that recognizes it. False if none does. */
export function openText(text: string): boolean {
  const open = [...views.values()].map((view) => view.recognize?.(text)).findLast(Boolean);
  if (!open) return false;
  batch(() => {
    leaveLesson();
    open();
  });
  return true;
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
    setAside.value = undefined;
    lesson.value = undefined;
    if (!keep) return putWork(aside);
    const name = shownView.value;
    const part = parts.get(name);
    const lessons = part?.current();
    const kept = lessons && (part?.afterLesson?.(lessons, aside[name]) ?? lessons);
    putWork({ ...aside, view: name, [name]: kept });
  });
}
