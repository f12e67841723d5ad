import type { MissionFile } from "../../pkg/thrustline.js";

const files = import.meta.glob<MissionFile>("../../examples/*.json", { eager: true, import: "default" });

/** By the names of their files. */
export const EXAMPLES = new Map(
  Object.entries(files).map(([path, file]) => [path.replaceAll(/.*\/|\.json/g, ""), file]),
);
