// What the panel shows for each part of a mission. The keys, and all their rules, come from the schema.

import type { MissionFile } from "../../pkg/thrustline.js";
import { type Entry, entries, named, type Option, when } from "../forms/entry.ts";
import { entriesOf, initialValues, optionsOf, type Scope, variantMenu } from "../forms/fromSchema.ts";
import { type Key, keysOf, keysOfVariant, variantOf, variantsOf } from "../forms/schema.ts";
import { valueAt } from "../paths.ts";
import { BUILT_IN, centreOf } from "../state/bodies.ts";

const centreOfMission = (mission: MissionFile): string => centreOf(String(mission.nodes[0]?.body), []);

function scopeOf(mission: MissionFile, base: string): Scope {
  const centre = centreOfMission(mission);
  const bodies = [...(mission.bodies ?? []), ...BUILT_IN.filter((body) => body.central_body === centre)];
  const nodes = mission.nodes.map((node, index): Option => [index, `${index + 1}. ${node.body ?? "Point"}`]);
  const options: Scope["options"] = {
    body: named([centre, ...bodies.map((body) => String(body.name))]),
    from_node: [[undefined, "The launch"], ...nodes.slice(1, -1)],
    to_node: [[undefined, "The end"], ...nodes.slice(1)],
  };
  return { file: mission, base, options };
}

/** The types of every node but the first. */
const LATER_NODES = variantsOf("NodeKind").filter((variant) => variant.const !== "launch");

/** A node of another type. It keeps its place, its date, and the keys that mean the same in every type. */
function retyped(node: MissionFile["nodes"][number] | undefined, type: unknown): object {
  const keys = keysOfVariant("NodeKind", type);
  const isCommon = ({ key }: Key): boolean =>
    LATER_NODES.every((variant) => variant["x-keys"].some((other) => other.key === key));
  const kept = Object.fromEntries(keys.filter(isCommon).map(({ key }) => [key, valueAt(node, key)]));
  const { body = node?.state ? undefined : "Mars", state, date } = node ?? {};
  return { type, ...(type !== "point" && { body }), ...initialValues(keys), state, date, ...kept };
}

function nodeForm(mission: MissionFile, index: number): Entry[] {
  const base = `nodes[${index}]`;
  const node = mission.nodes[index];
  const of = entries(base);
  const isLast = index === mission.nodes.length - 1;
  const keys = keysOfVariant("NodeKind", node?.type).filter((key) => !(isLast && key.never_last));
  const bodies = named([...(mission.bodies ?? []), ...BUILT_IN].map((body) => String(body.name)));
  const startsAtRest = node?.type === "launch" && !mission.spacecraft.launcher;
  return [
    ...when(
      index > 0,
      of("menu", "type", "Type", "", {
        options: optionsOf(LATER_NODES),
        also: (type) => ({ [base]: retyped(node, type) }),
      }),
    ),
    ...when(
      node?.type !== "point",
      of("menu", "body", "Body", "", {
        options: bodies,
        also: () => ({ [`${base}.state`]: undefined, central_body: undefined }),
      }),
    ),
    of("date", "date", "Date"),
    ...entriesOf(keys, scopeOf(mission, base), { vinf_km_s: { blank: startsAtRest ? "0" : "any" } }),
  ];
}

const fresh = (of: "PropulsionKind" | "PowerKind", type: unknown): object => ({
  type,
  ...initialValues(keysOfVariant(of, type)),
});

function propulsionForm(mission: MissionFile): Entry[] {
  const base = "spacecraft.propulsion";
  const { type } = mission.spacecraft.propulsion;
  const also = (next: unknown): Record<string, unknown> => {
    const needsPower = variantOf("PropulsionKind", next)?.["x-needs-power"];
    const added = variantOf("PropulsionKind", type)?.["x-spacecraft-keys"] ?? [];
    return {
      [base]: fresh("PropulsionKind", next),
      "spacecraft.power": needsPower ? fresh("PowerKind", variantsOf("PowerKind")[0]?.const) : undefined,
      ...Object.fromEntries(added.map(({ key }) => [`spacecraft.${key}`, undefined])),
    };
  };
  // A least power that suited one thruster may be outside the range of the next.
  const withoutLeastPower = (entry: Entry): Entry =>
    entry.path === `${base}.thruster`
      ? { ...entry, also: (next) => ({ ...entry.also?.(next), [`${base}.min_power_kw`]: undefined }) }
      : entry;
  return [
    entries(base)("menu", "type", "Propulsion", "", {
      options: optionsOf(variantsOf("PropulsionKind")),
      also,
    }),
    ...entriesOf(keysOfVariant("PropulsionKind", type), scopeOf(mission, base)).map(withoutLeastPower),
  ];
}

function powerForm(mission: MissionFile): Entry[] {
  const base = "spacecraft.power";
  return [
    entries(base)("menu", "type", "Power", "", {
      options: optionsOf(variantsOf("PowerKind")),
      also: (type) => ({ [base]: fresh("PowerKind", type) }),
    }),
    ...entriesOf(keysOfVariant("PowerKind", mission.spacecraft.power?.type), scopeOf(mission, base)),
  ];
}

function spacecraftForm(mission: MissionFile): Entry[] {
  const { launcher, power, propulsion } = mission.spacecraft;
  const scope = scopeOf(mission, "spacecraft");
  return [
    ...entriesOf(keysOf("SpacecraftFile"), scope, { mass_kg: { blank: launcher ? "any" : undefined } }),
    ...propulsionForm(mission),
    ...(power ? powerForm(mission) : []),
    ...entriesOf(variantOf("PropulsionKind", propulsion.type)?.["x-spacecraft-keys"] ?? [], scope),
  ];
}

function goalForm(mission: MissionFile): Entry[] {
  const [top, solver] = [scopeOf(mission, ""), scopeOf(mission, "solver")];
  const objectives = variantsOf("ObjectiveName");
  const methods = variantsOf("MethodName").filter((method) =>
    [undefined, mission.spacecraft.propulsion.type].some((type) => type === method["x-only-for"]),
  );
  const everyMethod = variantMenu("method", "Solver", variantsOf("MethodName"), solver);
  return [
    entries("")("text", "name", "Name"),
    variantMenu("objective", "Objective", objectives, top),
    ...entriesOf(keysOfVariant("ObjectiveName", mission.objective ?? objectives[0]?.const), top),
    { ...variantMenu("method", "Solver", methods, solver), also: everyMethod.also, isRare: true },
    ...entriesOf(keysOfVariant("MethodName", mission.solver?.method ?? methods[0]?.const), solver),
    ...entriesOf(keysOf("MissionFile"), top),
  ];
}

/** A constraint with open bounds. Away from the Sun, it takes km where it has the choice. */
export function newConstraint(mission: MissionFile, type: string): object {
  const keys = keysOfVariant("ConstraintKind", type);
  const bounded = keys.find(({ control }) => control === "limits" || control === "quantity");
  const inKm = keys.find((key) => key.instead_of === bounded?.key && key.unit === "km");
  const key = (centreOfMission(mission) !== "Sun" && inKm) || bounded;
  return { type, ...(key && { [key.key]: {} }), ...initialValues(keys) };
}

export function constraintForm(mission: MissionFile, index: number): Entry[] {
  const base = `constraints[${index}]`;
  return entriesOf(keysOfVariant("ConstraintKind", valueAt(mission, `${base}.type`)), scopeOf(mission, base));
}

export function formOf(mission: MissionFile, selection: string): Entry[] {
  if (selection.startsWith("nodes")) return nodeForm(mission, Number(/\d+/.exec(selection)));
  if (selection.startsWith("legs")) return entriesOf(keysOf("LegSettings"), scopeOf(mission, selection));
  return selection === "spacecraft" ? spacecraftForm(mission) : goalForm(mission);
}
