// The study that is running. Only one can, because each takes the whole pool of Workers.

import { effect, signal } from "@preact/signals";
import { openMission, readMission } from "../design/mission.ts";
import { isDesigning } from "../state/view.ts";

export const running = signal<{ kind: "search" | "sweep"; cancel(): void }>();

export function stopStudy(): void {
  running.peek()?.cancel();
  running.value = undefined;
}

/** A study stops when the Design view is left, because the other views need the cores. */
export function startStudies(): void {
  effect(() => {
    if (!isDesigning.value) stopStudy();
  });
}

export function openResult(text?: string | null): void {
  const read = readMission(text ?? "");
  if (read && text) openMission(read.mission, text);
}
