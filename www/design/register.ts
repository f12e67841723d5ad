// The Design view's place in the page: its address, its saved work and its calculations.

import type { MissionFile } from "../../pkg/thrustline.js";
import { valueAt } from "../paths.ts";
import { addressWith } from "../state/address.ts";
import { registerPart, registerView } from "../state/registry.ts";
import { isAbsentOrSame, withExamples } from "../state/work.ts";
import {
  emptyMission,
  future,
  isMission,
  mission,
  openMission,
  origin,
  past,
  readMission,
} from "./mission.ts";
import { design, sketch, startSolving } from "./solving.ts";

declare module "../state/registry.ts" {
  interface SavedParts {
    design: { mission: MissionFile; origin?: string; past?: MissionFile[] };
  }
}

export function registerDesign(): void {
  registerView("design", {
    address: () => mission.value && addressWith({ design: JSON.stringify(mission.value) }),
    ensureCase() {
      if (mission.value) return;
      withExamples("design", ({ MISSIONS }) => {
        if (!mission.value) openMission(MISSIONS.get("mars_ceres_10kw") ?? emptyMission());
      });
    },
    recognize(text) {
      const read = readMission(text);
      return read && (() => openMission(read.mission, read.isResult ? text : undefined));
    },
    caseFile() {
      const [inputs, solved] = [mission.value, design.value];
      if (!inputs) return undefined;
      const text = sketch.value?.result ?? JSON.stringify(solved?.of === inputs ? solved.result : inputs);
      return { title: String(inputs.name ?? "Mission"), inputs, text };
    },
    hasAnswer: () => design.value !== undefined,
  });
  registerPart("design", {
    current: () => mission.value && { mission: mission.value, origin: origin.value, past: past.value },
    isValid(stored) {
      const [result, earlier] = [valueAt(stored, "origin"), valueAt(stored, "past") ?? []];
      return (
        isMission(valueAt(stored, "mission")) &&
        (result === undefined || readMission(String(result)) !== undefined) &&
        Array.isArray(earlier) &&
        earlier.every(isMission)
      );
    },
    replace(saved) {
      if (mission.value !== saved?.mission) design.value = undefined;
      sketch.value = undefined;
      mission.value = saved?.mission;
      origin.value = saved?.origin;
      past.value = saved?.past ?? [];
      future.value = [];
    },
    merge(saved) {
      if (!saved || !isAbsentOrSame(mission.value, saved.mission)) return;
      mission.value ??= saved.mission;
      origin.value = saved.origin;
      past.value = saved.past ?? [];
    },
    title: (saved) => String(saved.mission.name ?? "A mission"),
    // Undo then leads back to the user's own mission.
    afterLesson: (lessons, users) => ({
      ...lessons,
      past: users ? [...(users.past ?? []), users.mission] : [],
    }),
  });
  startSolving();
}
