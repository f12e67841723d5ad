// The mission, as the forms see it.

import type { MissionFile } from "../../pkg/thrustline.js";
import { today } from "../calendar.ts";
import { isoDate } from "../format.ts";
import type { FormModel } from "../forms/entry.ts";
import { valueAt } from "../paths.ts";
import { edit } from "./mission.ts";
import { design, fault } from "./solving.ts";

function chosen(path: string): unknown {
  const [result, [, index, key] = []] = [design.value?.result, /^nodes\[(\d+)\]\.(\w+)$/.exec(path) ?? []];
  const event = result?.events?.[Number(index)];
  if (key === "date") return isoDate(event?.jd_tdb ?? today());
  const ofCraft = path.endsWith("isp_s")
    ? result?.isp_s
    : path.endsWith("mass_kg")
      ? result?.events?.[0]?.mass_kg
      : result?.power_kw;
  const value = key ? (valueAt(event?.entry, key) ?? valueAt(event, key)) : ofCraft;
  return typeof value === "number" ? Number(value.toPrecision(6)) : undefined;
}

export const formModelOf = (file: MissionFile): FormModel => ({ file, edit, fault: fault.value, chosen });
