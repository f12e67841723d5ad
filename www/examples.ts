// The files of examples/, by their names.

import type { MissionFile, TransferFile } from "../pkg/thrustline.js";

const byName = <T>(files: Record<string, T>): Map<string, T> =>
  new Map(Object.entries(files).map(([path, file]) => [path.replaceAll(/.*\/|\.json/g, ""), file]));

export const MISSIONS = byName(
  import.meta.glob<MissionFile>("../examples/*.json", { eager: true, import: "default" }),
);
export const SPIRALS = byName(
  import.meta.glob<TransferFile>("../examples/spirals/*.json", { eager: true, import: "default" }),
);
export const FLOWN = byName(
  import.meta.glob<MissionFile>("../examples/flown/*.json", { eager: true, import: "default" }),
);
export const GTOP = byName(
  import.meta.glob<MissionFile>("../examples/gtop/*.json", { eager: true, import: "default" }),
);
