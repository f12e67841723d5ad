// What the searches and the trade study save.

import { isMission } from "../design/mission.ts";
import { isRecord, valueAt } from "../paths.ts";
import { registerPart } from "../state/registry.ts";
import { startStudies, stopStudy } from "./running.ts";
import { type Search, searches } from "./search.ts";
import { type Study, study } from "./sweep.ts";

declare module "../state/registry.ts" {
  interface SavedParts {
    searches: Search[];
    study: Study;
  }
}

export function registerStudies(): void {
  registerPart("searches", {
    current: () => searches.value,
    isValid: (stored) =>
      Array.isArray(stored) && stored.every((one) => isRecord(one) && isMission(one.mission)),
    replace(saved) {
      stopStudy();
      searches.value = saved ?? [];
    },
    merge(saved) {
      if (searches.value.length === 0) searches.value = saved ?? [];
    },
  });
  registerPart("study", {
    current: () => study.value,
    isValid: (stored) =>
      ["inputs", "runs", "results", "sweep.points"].every((path) => Array.isArray(valueAt(stored, path))),
    replace(saved) {
      stopStudy();
      study.value = saved;
    },
    merge(saved) {
      study.value ??= saved;
    },
  });
  startStudies();
}
