// The one study that has the Workers.

import { effect, signal } from "@preact/signals";
import { openMission, readMission } from "../design/mission.ts";
import { isDesigning } from "../state/view.ts";

export const running = signal<{ kind: "search" | "sweep"; cancel(): void }>();

export function stopStudy(): void {
  running.peek()?.cancel();
  running.value = undefined;
}

/** Compare needs the Workers back. */
export function startStudies(): void {
  effect(() => {
    if (!isDesigning.value) stopStudy();
  });
}

export function openResult(text?: string | null): void {
  const read = readMission(text ?? "");
  if (read && text) openMission(read.mission, text);
}
