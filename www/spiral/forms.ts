// What the panel shows for each part of an orbit transfer.

import type { OrbitFile, TransferFile } from "../../pkg/thrustline.js";
import { type Entry, entries, named, type Option, when } from "../forms/entry.ts";
import hardware from "../hardware.json" with { type: "json" };
import { valueAt } from "../paths.ts";
import { BUILT_IN } from "../state/bodies.ts";

export type Part = "orbits" | "spacecraft" | "model";

const PRESETS = new Map(hardware.orbits as [string, number[]][]);
const CENTRES = BUILT_IN.filter((body) => body.radius_km !== null);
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
  const form = [
    ...when(way === "state", of("list", "r_km", "Position", "km"), of("list", "v_km_s", "Velocity", "km/s")),
    ...when(has("altitudes_km"), of("list", "altitudes_km", "Lowest; highest", "km")),
    ...when(
      way !== "state" && !has("altitudes_km"),
      of("number", "a_km", "Semi-major axis", "km", { blank: a ?? (isStart ? "" : blank) }),
      of("number", "e", "Eccentricity", "", { blank: e ?? blank }),
    ),
    ...when(
      way !== "state",
      of("number", "i_deg", "Inclination", "deg", { blank: i ?? blank }),
      of("number", "node_deg", "Node", "deg", { blank }),
      of("number", "arg_peri_deg", "Periapsis angle", "deg", { blank }),
      of("number", "true_anomaly_deg", "True anomaly", "deg", { blank }),
    ),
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

function modelForm(file: TransferFile): Entry[] {
  return [
    of("menu", "perturbations", "Perturbations", "", {
      usual: [],
      options: [
        [undefined, "None"],
        [["j2"], "J2"],
        ...when<Option>(isEarth(file), [["moon"], "The Moon"], [["j2", "moon"], "J2 and the Moon"]),
      ],
    }),
    of("menu", "coast_in_eclipse", "In eclipse", "", {
      usual: false,
      options: [
        [undefined, "Thrust"],
        [true, "Coast"],
      ],
    }),
    of("number", "min_altitude_km", "Least altitude", "km", { blank: "0" }),
    of("menu", "constants", "Constants", "", {
      usual: "catalogue",
      options: [
        [undefined, "Today's"],
        ["aziz", "The paper's"],
      ],
    }),
    of("menu", "spacing", "Stages equal in", "", {
      usual: "eccentric_anomaly",
      options: [
        [undefined, "Eccentric anomaly"],
        ["true_anomaly", "True anomaly"],
        ["time", "Time"],
      ],
      also: (next) => ({ [next === "time" ? "revolutions" : "flight_days"]: undefined }),
    }),
    of("number", "stages_per_revolution", "Stages per revolution", "", { blank: "100" }),
    of("menu", "solver.method", "Method", "", {
      options: [
        [undefined, "The fastest"],
        ["conic_sqp", "Conic step"],
        ["hddp", "HDDP"],
        ["conic_then_hddp", "Conic, then HDDP"],
      ],
    }),
    of("text", "name", "Name"),
  ];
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
  const craft = entries("spacecraft");
  return [
    [
      craft("number", "mass_kg", "Mass", "kg"),
      craft("number", "propulsion.thrust_n", "Thrust", "N"),
      craft("number", "propulsion.isp_s", "Isp", "s"),
      craft("number", "propulsion.duty_cycle", "Duty cycle", "", { blank: "1" }),
    ],
    [
      of("menu", "objective", "Goal", "", {
        usual: "max_final_mass",
        options: [
          [undefined, "Greatest final mass"],
          ["min_time", "Least time"],
        ],
      }),
      ...when(
        file.objective !== "min_time",
        file.spacing === "time"
          ? of("number", "flight_days", "Flight time", "days", { blank: "suggested" })
          : of("number", "revolutions", "Revolutions", "", { blank: "suggested" }),
      ),
    ],
  ];
}
