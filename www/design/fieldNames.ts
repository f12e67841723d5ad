// A field of the mission in words: `nodes[2].vinf_km_s.max` is "node 3's greatest V∞".

import type { MissionFile } from "../../pkg/thrustline.js";
import { type Key, keysOfVariant } from "../forms/schema.ts";
import { valueAt } from "../paths.ts";

const NOUNS: Record<string, string> = { nodes: "node", legs: "leg", constraints: "limit" };
const ENDS: Record<string, string> = { min: "least", max: "greatest" };
const KINDS = { nodes: "NodeKind", constraints: "ConstraintKind" } as const;

/** A unit as it ends a key: km²/s² is `km2_s2`. */
const suffixOf = (unit: string): string =>
  unit.normalize("NFKC").toLowerCase().replace("°", "deg").replaceAll(/\W+/g, "_");

/** The key's name without its unit, or its title if the name is only a unit. */
function wordsFor({ key, title, unit }: Key): string {
  const suffix = suffixOf(unit);
  if (key === suffix) return title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  return suffix && key.endsWith(`_${suffix}`) ? key.slice(0, -suffix.length - 1) : key;
}

export function fieldName(path: string, mission?: MissionFile): string {
  const [, list = "", index, name = "", rest = ""] =
    /^(nodes|legs|constraints)\[(\d+)\]\.?(\w*)(.*)/.exec(path) ?? [];
  const type = valueAt(mission, `${list}[${index}].type`);
  const keys = list === "nodes" || list === "constraints" ? keysOfVariant(KINDS[list], type) : [];
  const key = keys.find((one) => one.key === name);
  const inner = (key ? wordsFor(key) : name) + rest;
  const words = list ? `${NOUNS[list]} ${Number(index) + 1}${inner && `'s ${inner}`}` : path;
  return words
    .replaceAll(/_(km_s|km|kg|deg|days|s|n)\b/g, "")
    .replaceAll(/[._]/g, " ")
    .replace(/('s |^spacecraft )(.*) (min|max)$/, (_, whose, what, end) => `${whose}${ENDS[end]} ${what}`)
    .replace("vinf", "V∞")
    .replace(/\bc3\b/, "C3");
}
