// What the panel shows for each part of a mission. The keys, and all their rules, come from the schema.

import type { MissionFile, NodeFile } from "../../pkg/thrustline.js";
import { type Entry, entries, named, type Option, when } from "../forms/entry.ts";
import { entriesOf, initialValues, optionsOf, type Scope, variantMenu } from "../forms/fromSchema.ts";
import { type Key, keysOf, keysOfVariant, type Variant, variantOf, variantsOf } from "../forms/schema.ts";
import { isRecord, valueAt } from "../paths.ts";
import { BUILT_IN } from "../state/bodies.ts";
import { altitudeAt, safeAltitude } from "./flybys.ts";
import { centreOfMission, emptyMission, engineOf, placeOf } from "./mission.ts";

function scopeOf(mission: MissionFile, base: string): Scope {
  const centre = centreOfMission(mission);
  const bodies = [...(mission.bodies ?? []), ...BUILT_IN.filter((body) => body.central_body === centre)];
  const nodes = mission.nodes.map((node, index): Option => [index, `${index + 1}. ${placeOf(node)}`]);
  const options: Scope["options"] = {
    body: named([centre, ...bodies.map((body) => String(body.name))]),
    from_node: [[undefined, "The launch"], ...nodes.slice(1, -1)],
    to_node: [[undefined, "The end"], ...nodes.slice(1)],
  };
  return { file: mission, base, options, unit: centre === "Sun" ? undefined : "km" };
}

/** The types of every node but the first. */
const LATER_NODES = variantsOf("NodeKind").filter((variant) => variant.const !== "launch");
const FIRST_NODES = variantsOf("NodeKind").filter((variant) => ["launch", "orbit"].includes(variant.const));

const CENTRES = BUILT_IN.filter((body) => body.radius_km !== null).map((body) => body.name);

const hasBody = (type: unknown): boolean => type !== "point" && type !== "orbit";

/** With no spacecraft there is no mass to bound or to drop. A value always has its box, to be removed. */
const suiting = (keys: Key[], mission: MissionFile, base: string): Key[] =>
  keys.filter(
    ({ key, unit }) =>
      mission.spacecraft || unit !== "kg" || valueAt(mission, `${base}.${key}`) !== undefined,
  );

/** A node of another type. It keeps its place, its date, and the keys that mean the same in every type. */
function retyped(mission: MissionFile, index: number, type: unknown): object {
  const [node, keys] = [mission.nodes[index], keysOfVariant("NodeKind", type)];
  const isCommon = ({ key }: Key): boolean =>
    LATER_NODES.every((variant) => variant["x-keys"].some((other) => other.key === key));
  const kept = Object.fromEntries(keys.filter(isCommon).map(({ key }) => [key, valueAt(node, key)]));
  const { body = node?.state ? undefined : index > 0 ? "Mars" : "Earth", state, date } = node ?? {};
  return {
    type,
    ...(hasBody(type) && { body }),
    ...initialValues(keys),
    ...(type === "flyby" && { altitude_km: safeAltitude(body, mission) }),
    ...(type !== "orbit" && { state }),
    date,
    ...kept,
  };
}

/** Whether a launch states its V-infinity or its C3. A choice carries the numbers over. */
function energyMenu(node: NodeFile, base: string): Entry {
  const isC3 = node.c3_km2_s2 !== undefined;
  const converted = (value: unknown, power: number): unknown =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).map(([end, part]) => [end, converted(part, power)]))
      : typeof value === "number"
        ? Number((Math.abs(value) ** power).toPrecision(6))
        : value;
  return entries(base)("menu", "energy", "Launch energy as", "", {
    shown: isC3,
    options: [
      [false, "V∞"],
      [true, "C3"],
    ],
    also: (next) => ({
      // The menu has no key of its own in the file.
      [`${base}.energy`]: undefined,
      [`${base}.c3_km2_s2`]: next ? converted(node.vinf_km_s ?? 0, 2) : undefined,
      [`${base}.vinf_km_s`]: next ? undefined : converted(node.c3_km2_s2, 0.5),
    }),
  });
}

function nodeForm(mission: MissionFile, index: number): Entry[] {
  const [base, node] = [`nodes[${index}]`, mission.nodes[index]];
  if (!node) return [];
  const [of, centre] = [entries(base), centreOfMission(mission)];
  const isLast = index === mission.nodes.length - 1;
  const keys = keysOfVariant("NodeKind", node.type).filter((key) => !(isLast && key.never_last));
  const bodies = named([...(mission.bodies ?? []), ...BUILT_IN].map((body) => String(body.name)));
  const types = index === 0 ? FIRST_NODES : LATER_NODES.filter((type) => isLast || type.const !== "orbit");
  const isCounted = mission.objective === "min_c3" || mission.objective === "min_total_delta_v";
  const startsAtRest = node.type === "launch" && !mission.spacecraft?.launcher && !isCounted;
  const speed = { blank: startsAtRest ? "0" : "any" };
  return [
    of("menu", "type", "Type", "", {
      options: optionsOf(types),
      also: (type) => ({
        [base]: retyped(mission, index, type),
        // An orbit has no body to tell what the mission is about.
        ...(type === "orbit" && centre !== "Sun" && { central_body: centre }),
      }),
    }),
    ...when(
      node.type === "orbit",
      entries("")("menu", "central_body", "About", "", {
        shown: centre,
        options: named(["Sun", ...CENTRES]),
      }),
    ),
    ...when(
      hasBody(node.type),
      of("menu", "body", "Body", "", {
        options: bodies,
        also: (body) => ({
          [`${base}.state`]: undefined,
          central_body: undefined,
          ...(node.type === "flyby" && { [`${base}.altitude_km`]: altitudeAt(body, node, mission) }),
        }),
      }),
    ),
    of("date", "date", "Date"),
    ...when(node.type === "launch", energyMenu(node, base)),
    ...entriesOf(suiting(keys, mission, base), scopeOf(mission, base), {
      vinf_km_s: speed,
      c3_km2_s2: speed,
    }),
  ];
}

function legForm(mission: MissionFile, base: string): Entry[] {
  const hasBurns = engineOf(mission) === "impulsive" || valueAt(mission, `${base}.max_burns`) !== undefined;
  const keys = keysOf("LegSettings").filter(({ key }) => hasBurns || key !== "max_burns");
  return entriesOf(keys, scopeOf(mission, base), { max_burns: { blank: "any; 0 is ballistic" } });
}

const countsMass = (objective: unknown): boolean => /mass|impact/.test(String(objective));

const fresh = (of: "PropulsionKind" | "PowerKind", type: unknown): object => ({
  type,
  ...initialValues(keysOfVariant(of, type)),
});

function propulsionForm(mission: MissionFile): Entry[] {
  const base = "spacecraft.propulsion";
  const type = mission.spacecraft?.propulsion.type;
  const also = (next: unknown): Record<string, unknown> => {
    if (next === undefined) {
      const unfit = countsMass(mission.objective)
        ? keysOfVariant("ObjectiveName", mission.objective)
        : undefined;
      const gone = ["spacecraft", ...(unfit ? ["objective", ...unfit.map(({ key }) => key)] : [])];
      return Object.fromEntries(gone.map((path) => [path, undefined]));
    }
    const needsPower = variantOf("PropulsionKind", next)?.["x-needs-power"];
    const added = variantOf("PropulsionKind", type)?.["x-spacecraft-keys"] ?? [];
    return {
      ...(!mission.spacecraft && { "spacecraft.mass_kg": emptyMission().spacecraft?.mass_kg }),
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
      options: [...optionsOf(variantsOf("PropulsionKind")), [undefined, "No spacecraft: Δv alone"]],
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
    ...entriesOf(keysOfVariant("PowerKind", mission.spacecraft?.power?.type), scopeOf(mission, base)),
  ];
}

function spacecraftForm(mission: MissionFile): Entry[] {
  if (!mission.spacecraft) return propulsionForm(mission);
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
  const all = variantsOf("ObjectiveName");
  const isUsual = (objective: Variant): number => Number(objective.const === "min_delta_v");
  // The first is the default.
  const objectives = mission.spacecraft
    ? all
    : all.filter((objective) => !countsMass(objective.const)).toSorted((a, b) => isUsual(b) - isUsual(a));
  const methods = variantsOf("MethodName").filter((method) =>
    [undefined, engineOf(mission)].some((type) => type === method["x-only-for"]),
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
  if (selection.startsWith("legs")) return legForm(mission, selection);
  return selection === "spacecraft" ? spacecraftForm(mission) : goalForm(mission);
}
