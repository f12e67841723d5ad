// What the panel shows for each part of a mission.

import type { MissionFile } from "../../pkg/thrustline.js";
import { type Entry, entries, named, type Option, rare, when } from "../forms/entry.ts";
import hardware from "../hardware.json" with { type: "json" };
import { isRecord, valueAt } from "../paths.ts";
import { BUILT_IN, centreOf } from "../state/bodies.ts";

export const NODE_NAMES: Record<string, string> = {
  launch: "Launch",
  flyby: "Gravity assist",
  rendezvous: "Rendezvous",
  intercept: "Intercept",
  entry: "Entry or landing",
  point: "Free point",
};

function nodeForm(mission: MissionFile, index: number): Entry[] {
  const [base, node] = [`nodes[${index}]`, mission.nodes[index]];
  const [of, type, isLast] = [entries(base), node?.type, index === mission.nodes.length - 1];
  const bodies = named([...(mission.bodies ?? []), ...BUILT_IN].map((body) => String(body.name)));
  const retyped = (next: unknown): Record<string, unknown> => {
    const { body = node?.state ? undefined : "Mars", state, date, mass_kg, drop_kg } = node ?? {};
    const place = next === "point" ? {} : { body };
    return {
      [base]: {
        type: next,
        ...place,
        ...(next === "entry" && { altitude_km: 125, flight_path_angle_deg: -10 }),
        state,
        date,
        mass_kg,
        drop_kg,
      },
    };
  };
  const canPark = type === "launch" || type === "rendezvous";
  return [
    ...when(
      index > 0,
      of("menu", "type", "Type", "", { options: Object.entries(NODE_NAMES).slice(1), also: retyped }),
    ),
    ...when(
      type !== "point",
      of("menu", "body", "Body", "", {
        options: bodies,
        also: () => ({ [`${base}.state`]: undefined, central_body: undefined }),
      }),
    ),
    of("date", "date", "Date"),
    ...when(
      type !== "rendezvous" && type !== "point",
      of("quantity", "vinf_km_s", "V∞", "km/s", {
        blank: type === "launch" && !mission.spacecraft.launcher ? "0" : "any",
      }),
    ),
    ...when(type === "flyby", of("limits", "altitude_km", "Altitude", "km")),
    ...when(
      type === "entry",
      of("limits", "relative_speed_km_s", "Speed against the air", "km/s"),
      of("quantity", "altitude_km", "Altitude", "km", { blank: "0" }),
      of("quantity", "flight_path_angle_deg", "Flight-path angle", "°"),
      of("quantity", "latitude_deg", "Latitude", "°", { blank: "any" }),
      of("menu", "direction", "Direction", "", {
        options: [
          ["prograde", "Prograde"],
          ["retrograde", "Retrograde"],
        ],
        isRare: true,
      }),
      of("limits", "longitude_deg", "Longitude, east", "°", { isRare: true }),
      of("limits", "azimuth_deg", "Heading", "°", { isRare: true }),
      of("limits", "solar_phase_deg", "Sun from the zenith", "°", { isRare: true }),
    ),
    ...when(type === "launch", of("limits", "declination_deg", "Declination", "°")),
    ...when(type === "rendezvous" && !isLast, of("quantity", "stay_days", "Stay", "days", { blank: "0" })),
    ...when(index > 0, of("limits", "mass_kg", "Mass here", "kg", { isRare: true })),
    of("number", "drop_kg", "Mass dropped", "kg", rare("0")),
    ...when(canPark, of("number", "parking_altitude_km", "Parking altitude", "km", rare("none"))),
    ...when(
      canPark,
      of("number", "burn_isp_s", "By a rocket of Isp", "s", rare("own engine")),
      of("number", "parking_apoapsis_km", "Parking apoapsis", "km", rare("circular")),
    ),
  ];
}

function legForm(base: string): Entry[] {
  const of = entries(base);
  return [
    of("number", "segments", "Segments", "", { blank: "automatic" }),
    of("number", "revolutions", "Full revolutions", "", { blank: "best" }),
    of("number", "coast_after_start_days", "Coast after the start", "days", { blank: "0" }),
    of("number", "coast_before_end_days", "Coast before the end", "days", { blank: "0" }),
    of("number", "match_point", "Match point, 0 to 1", "", rare("automatic")),
  ];
}

const SOLAR = { type: "solar", kw_at_1au: 10 };
const ENGINES: Record<string, [string, object]> = {
  constant: ["Constant thrust", { thrust_n: 0.5, isp_s: 3000 }],
  electric: ["Electric thrusters", { thruster: "nstar_1997" }],
  impulsive: ["Impulsive burns", { isp_s: 320 }],
  variable_isp: ["Variable Isp", { jet_power_kw: 7 }],
  sail: ["Solar sail", { area_m2: 25_000 }],
};

/** The built-in models, and one of the user's own that starts as `sample`. */
const models = (ids: string[], now: unknown, sample: object): Option[] => [
  ...named(ids),
  [isRecord(now) ? now : sample, "Your own"],
];

function engineForm(mission: MissionFile): Entry[] {
  const [of, { type, thruster }] = [entries("spacecraft.propulsion"), mission.spacecraft.propulsion];
  const retyped = (next: unknown): Record<string, unknown> => ({
    "spacecraft.propulsion": { type: next, ...ENGINES[String(next)]?.[1] },
    "spacecraft.power": next === "electric" ? SOLAR : undefined,
    "spacecraft.power_plant_kg_per_kw": undefined,
  });
  const refitted = (next: unknown): Record<string, unknown> => ({
    "spacecraft.propulsion": next
      ? { ...(thruster ? mission.spacecraft.propulsion : { type }), thruster: next, min_power_kw: undefined }
      : { type, isp_s: 3000 },
  });
  const thrusters = models(hardware.thrusters, thruster, {
    power_kw: [0.5, 5],
    thrust_mn: [0, 45],
    flow_mg_s: [0.2, 1.5],
  });
  const hasCurve = type === "electric" && thruster !== undefined;
  return [
    of("menu", "type", "Propulsion", "", {
      options: Object.entries(ENGINES).map(([key, [name]]) => [key, name]),
      also: retyped,
    }),
    ...when(
      type === "electric",
      of("menu", "thruster", "Thruster", "", {
        options: [...thrusters, [undefined, "Any power at one Isp"]],
        also: refitted,
      }),
    ),
    ...when(
      isRecord(thruster),
      of("list", "thruster.power_kw", "Least and most power", "kW"),
      of("list", "thruster.thrust_mn", "Thrust polynomial", "mN"),
      of("list", "thruster.flow_mg_s", "Flow polynomial", "mg/s"),
    ),
    ...when(type === "constant", of("number", "thrust_n", "Thrust", "N")),
    ...when(type === "sail", of("number", "area_m2", "Area", "m²")),
    ...when(type === "variable_isp", of("number", "jet_power_kw", "Jet power", "kW")),
    ...when(
      !hasCurve && ["constant", "electric", "impulsive"].includes(type),
      of("quantity", "isp_s", "Isp", "s"),
    ),
    ...when(
      hasCurve,
      of("number", "count", "Thrusters", "", { blank: "1" }),
      of("menu", "running", "Run", "", {
        options: [
          [undefined, "The fewest"],
          ["most", "The most"],
        ],
        isRare: true,
      }),
      of("number", "min_power_kw", "Least power", "kW", rare("its own")),
      of("number", "sharpness_per_kw", "Switch sharpness", "/kW", rare("automatic")),
    ),
    ...when(
      type === "constant" || type === "electric",
      of("number", "duty_cycle", "Duty cycle", "", rare("1")),
    ),
    ...when(
      !hasCurve && type !== "impulsive",
      of("number", "efficiency", "Efficiency", "", rare(type === "sail" ? "0.9" : "0.65")),
    ),
  ];
}

function spacecraftForm(mission: MissionFile): Entry[] {
  const [of, { launcher, power, propulsion }] = [entries("spacecraft"), mission.spacecraft];
  const launchers = models(hardware.launchers, launcher, { c3_km2_s2: [0, 20], mass_kg: [2000, 1200] });
  const sources: Option[] = [
    ["solar", "Solar"],
    ["nuclear", "Nuclear"],
    ["radioisotope", "Radioisotope"],
  ];
  const isSolar = power?.type === "solar";
  return [
    of("quantity", "mass_kg", "Launch mass", "kg", { blank: launcher ? "any" : undefined }),
    of("menu", "launcher", "Launcher", "", { options: [[undefined, "None"], ...launchers] }),
    ...when(
      isRecord(launcher),
      of("list", "launcher.c3_km2_s2", "At a C3 of", "km²/s²"),
      of("list", "launcher.mass_kg", "It lifts", "kg"),
    ),
    ...engineForm(mission),
    ...when(
      power,
      of("menu", "power.type", "Power", "", {
        options: sources,
        also: (type) => ({ "spacecraft.power": type === "solar" ? SOLAR : { type, kw: 10 } }),
      }),
      isSolar
        ? of("quantity", "power.kw_at_1au", "Power at 1 au", "kW")
        : of("quantity", "power.kw", "Power at launch", "kW"),
      ...when(
        isSolar,
        of("menu", "power.array", "Array", "", {
          options: models(hardware.arrays, power?.array, { gammas: [1, 0, 0, 0, 0] }),
        }),
      ),
      ...when(isRecord(power?.array), of("list", "power.array.gammas", "Its five gammas", "")),
      of("number", "power.bus_kw", "Bus load", "kW", rare("0")),
      of("number", "power.margin", "Margin", "", rare("0")),
      of(
        "number",
        "power.decay_per_year",
        "Decay",
        "/year",
        rare(power?.type === "radioisotope" ? "0.00787" : "0"),
      ),
    ),
    ...when(
      propulsion.type === "constant" || power,
      of("number", "power_plant_kg_per_kw", "Power plant", "kg/kW", rare("ignored")),
    ),
  ];
}

export const COORDINATES: [string, string][] = [
  ["spherical", "Spherical"],
  ["spherical_bounded", "Spherical, bounded"],
  ["cartesian", "Cartesian"],
  ["magnitude_cartesian", "Magnitude + Cartesian"],
  ["magnitude_unit_direction", "Direction, length 1"],
  ["magnitude_bounded_direction", "Direction, 0.1 to 10"],
  ["magnitude_long_direction", "Direction, 1 or more"],
  ["cartesian_then_spherical", "Cartesian, then spherical"],
];

function goalForm(mission: MissionFile): Entry[] {
  const [of, solver] = [entries(""), entries("solver")];
  const objectives: Option[] = [
    ["max_final_mass", "Greatest final mass"],
    ["max_net_mass", "Greatest net mass"],
    ["min_initial_mass", "Least launch mass"],
    ["min_time", "Least time"],
    ["mass_and_time", "Net mass against time"],
    ["max_impact", "Hardest impact (GTOC1)"],
  ];
  const guesses: Option[] = [
    ["auto", "Automatic"],
    ["impulsive", "Impulses, spread out"],
    ["spiral", "Tangential spiral"],
    ["sinusoid", "Exponential sinusoid"],
    ["random", "Random"],
  ];
  const isGeneral = mission.solver?.method === "slsqp";
  return [
    of("text", "name", "Name"),
    of("menu", "objective", "Objective", "", {
      options: objectives,
      also: (name) => ({ kg_per_day: name === "mass_and_time" ? 0.1 : undefined }),
    }),
    ...when(mission.objective === "mass_and_time", of("number", "kg_per_day", "A day is worth", "kg")),
    solver("menu", "guess", "Starting guess", "", { options: guesses }),
    solver("menu", "method", "Solver", "", {
      options: [
        ["conic_sqp", "Conic SQP"],
        ["slsqp", "SLSQP"],
      ],
      also: () => ({
        "solver.coordinates": undefined,
        "solver.epsilon_km2_s2": undefined,
        "solver.steering_points": undefined,
      }),
      isRare: true,
    }),
    ...when(
      isGeneral,
      solver("menu", "coordinates", "Coordinates", "", { options: COORDINATES }),
      solver("number", "epsilon_km2_s2", "Epsilon", "km²/s²", rare("1e-10")),
    ),
    solver("menu", "feasible_only", "Stop at", "", {
      options: [
        [undefined, "The optimum"],
        [true, "Any that flies"],
      ],
      isRare: true,
    }),
    solver("number", "seed", "Seed", "", rare("0")),
    of("menu", "ephemeris", "Ephemeris", "", {
      options: [
        [undefined, "The best"],
        ["de440", "DE440"],
        ["approx", "Approximate"],
      ],
      isRare: true,
    }),
  ];
}

/** Each kind of constraint: its name, its key and its unit. */
export const CONSTRAINTS: Record<string, [string, string, string]> = {
  flight_time: ["Flight time", "days", "days"],
  propellant: ["Propellant", "kg", "kg"],
  distance: ["Distance", "au", "au"],
};

export function constraintForm(mission: MissionFile, index: number): Entry[] {
  const [of, type] = [
    entries(`constraints[${index}]`),
    String(valueAt(mission, `constraints[${index}].type`)),
  ];
  const [name = type, key = "", unit] = Object.hasOwn(CONSTRAINTS, type) ? (CONSTRAINTS[type] ?? []) : [];
  const nodes = mission.nodes.map((node, place): Option => [place, `${place + 1}. ${node.body ?? "Point"}`]);
  const centre = centreOf(String(mission.nodes[0]?.body), []);
  const others = named(
    [...(mission.bodies ?? []), ...BUILT_IN.filter((body) => body.central_body === centre)].map((body) =>
      String(body.name),
    ),
  );
  const isInKm = type === "distance" && valueAt(mission, `constraints[${index}].km`) !== undefined;
  return [
    of("limits", isInKm ? "km" : key, name, isInKm ? "km" : unit),
    ...when(
      type === "distance",
      of("menu", "body", "To the body", "", { options: [[centre, centre], ...others] }),
    ),
    of("menu", "from", "From", "", { options: [[undefined, "The launch"], ...nodes.slice(1, -1)] }),
    of("menu", "to", "Until", "", { options: [[undefined, "The end"], ...nodes.slice(1)] }),
  ];
}

export function formOf(mission: MissionFile, selection: string): Entry[] {
  if (selection.startsWith("nodes")) return nodeForm(mission, Number(/\d+/.exec(selection)));
  if (selection.startsWith("legs")) return legForm(selection);
  return selection === "spacecraft" ? spacecraftForm(mission) : goalForm(mission);
}
