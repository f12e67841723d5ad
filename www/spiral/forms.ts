// What the panel shows for each part of an orbit transfer. The keys and their rules come from the schema.

import type { OrbitFile, TransferFile } from "../../pkg/thrustline.js";
import { type Entry, entries, named, type Option, when } from "../forms/entry.ts";
import { entriesOf, variantMenu } from "../forms/fromSchema.ts";
import { type Key, keysOf, keysOfVariant, variantsOf } from "../forms/schema.ts";
import hardware from "../hardware.json" with { type: "json" };
import { valueAt } from "../paths.ts";
import { BUILT_IN } from "../state/bodies.ts";

export type Part = "orbits" | "spacecraft" | "model";

/** The semi-major axis, the eccentricity and the inclination of each named orbit. */
const PRESETS = new Map(hardware.orbits as [string, number[]][]);
const CENTRES = BUILT_IN.filter((body) => body.radius_km !== null);
/** The IAU's nominal radius. The catalogue has only the bodies that orbit something. */
const SUN_RADIUS_KM = 695_700;

const centreOf = (file: TransferFile): string => String(file.central_body ?? "Earth");
const isEarth = (file: TransferFile): boolean => centreOf(file).trim().toLowerCase() === "earth";
const radiusOf = (name: string): number =>
  CENTRES.find((body) => body.name === name)?.radius_km ?? SUN_RADIUS_KM;
const round = (value: number): number => Number(value.toPrecision(6));

/** The same orbit written another way, as far as the page can tell what it is. */
function rewritten(file: TransferFile, end: "start" | "target", way: string): OrbitFile {
  const { date, preset, a_km, e, i_deg, altitudes_km, node_deg, arg_peri_deg, true_anomaly_deg } =
    file[end] ?? {};
  if (PRESETS.has(way)) return { date, preset: way };
  const [radius, known] = [radiusOf(centreOf(file)), PRESETS.get(String(preset)) ?? []];
  const [low = radius, high = radius] = Array.isArray(altitudes_km) ? altitudes_km : [];
  const a = a_km ?? known[0] ?? radius + (low + high) / 2;
  const shape = e ?? known[1] ?? Math.abs(high - low) / (2 * a);
  if (way === "state") return { date, r_km: [round(a), 0, 0], v_km_s: [0, 0, 0] };
  const rest = { date, i_deg: i_deg ?? known[2], node_deg, arg_peri_deg, true_anomaly_deg };
  return way === "elements"
    ? { a_km: round(a), e: round(shape), ...rest }
    : { altitudes_km: [round(a * (1 - shape) - radius), round(a * (1 + shape) - radius)], ...rest };
}

function orbitForm(file: TransferFile, end: "start" | "target"): Entry[] {
  const [of, isStart] = [entries(end), end === "start"];
  const has = (key: string): boolean => valueAt(file, `${end}.${key}`) !== undefined;
  const preset = valueAt(file, `${end}.preset`);
  const way = preset ?? (has("r_km") ? "state" : has("altitudes_km") ? "altitudes" : "elements");
  const [a, e, i] = PRESETS.get(String(preset))?.map((value) => String(round(value))) ?? [];
  const [blank, title] = isStart ? ["0", "Start"] : ["free", "Target"];
  const options: Option[] = [
    ...named(isEarth(file) ? [...PRESETS.keys()] : []),
    ["elements", "Elements"],
    ["altitudes", "Altitudes"],
    ...(isStart ? [["state", "Position and velocity"] satisfies Option] : []),
  ];
  const also = (next: unknown): Record<string, unknown> => ({ [end]: rewritten(file, end, String(next)) });
  const isShown = ({ key }: Key): boolean => {
    if (key === "r_km" || key === "v_km_s") return way === "state";
    if (key === "altitudes_km") return has(key);
    if (key === "a_km" || key === "e") return way !== "state" && !has("altitudes_km");
    return way !== "state";
  };
  const keys = keysOf("OrbitFile").filter(isShown);
  const blanks = {
    ...Object.fromEntries(keys.filter((key) => key.control === "number").map(({ key }) => [key, { blank }])),
    a_km: { blank: a ?? (isStart ? "" : blank) },
    e: { blank: e ?? blank },
    i_deg: { blank: i ?? blank },
  };
  const form = [
    ...entriesOf(keys, { file, base: end }, blanks),
    ...when(isStart, of("text", "date", "Date", "", { blank: "2000-01-01T12:00" })),
  ];
  return [
    of("menu", "preset", `${title} orbit`, "", { options, shown: way, also }),
    ...form.map((entry) => ({ ...entry, name: `${title}: ${entry.label.toLowerCase()}` })),
  ];
}

/** Starts afresh, because nothing of an orbit about one body suits another. */
function recentred(name: unknown): Record<string, unknown> {
  const radius = radiusOf(String(name));
  const circle = (radii: number): OrbitFile => {
    const altitude = Number((radii * radius).toPrecision(1));
    return { altitudes_km: [altitude, altitude], i_deg: 0 };
  };
  const cleared = ["name", "constants", "perturbations", "revolutions", "flight_days", "min_altitude_km"];
  return {
    ...Object.fromEntries(cleared.map((key) => [key, undefined])),
    start: circle(0.2),
    target: circle(1),
  };
}

const of = entries("");

const isGoal = ({ key }: Key): boolean => key === "objective";

function modelForm(file: TransferFile): Entry[] {
  const scope = { file, base: "" };
  const withoutMoon = (key: Key): Key => ({
    ...key,
    choices: key.choices?.filter((one) => one.const !== "moon"),
  });
  const keys = keysOf("TransferFile").filter((key) => !isGoal(key));
  const isAboutStages = ({ key }: Key): boolean => key === "stages_per_revolution";
  const physics = keys.filter((key) => !isAboutStages(key));
  return [
    ...entriesOf(isEarth(file) ? physics : physics.map(withoutMoon), scope),
    variantMenu("spacing", "Stages equal in", variantsOf("Spacing"), scope),
    ...entriesOf(keys.filter(isAboutStages), scope),
    ...entriesOf(keysOf("TransferSolver"), { file, base: "solver" }),
    of("text", "name", "Name"),
  ];
}

/** An orbit transfer has a constant thrust, and its spacecraft has no free quantities. */
function spacecraftForm(file: TransferFile): Entry[] {
  const mass = keysOf("SpacecraftFile").filter(({ key }) => key === "mass_kg");
  // The efficiency sizes a power plant, which an orbit transfer does not have.
  const engine = keysOfVariant("PropulsionKind", "constant").filter(({ key }) => key !== "efficiency");
  return [
    ...entriesOf(mass, { file, base: "spacecraft" }, { mass_kg: { label: "Mass" } }),
    ...entriesOf(engine, { file, base: "spacecraft.propulsion" }),
  ].map((entry) => ({ ...entry, kind: "number" }));
}

function goalForm(file: TransferFile): Entry[] {
  const length = keysOfVariant("Spacing", file.spacing ?? variantsOf("Spacing")[0]?.const);
  const keys = [...keysOf("TransferFile").filter(isGoal), ...(file.objective === "min_time" ? [] : length)];
  return entriesOf(keys, { file, base: "" });
}

/** Groups of entries, each of which begins a new row. */
export function formOf(file: TransferFile, part: Part): Entry[][] {
  if (part === "model") return [modelForm(file)];
  if (part === "orbits") {
    const options = named([...CENTRES.map((body) => body.name), "Sun"]);
    const body = of("menu", "central_body", "Central body", "", {
      options,
      shown: centreOf(file),
      also: recentred,
    });
    return [[body], orbitForm(file, "start"), orbitForm(file, "target")];
  }
  return [spacecraftForm(file), goalForm(file)];
}
