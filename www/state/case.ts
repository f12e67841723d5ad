// What the user has chosen, and what the engine is told of it.

import type { BallisticLayer, MethodName, Setup, Survey, Way } from "../../pkg/thrustline.js";
import { isoDate, julianDay, MINUTE, parseDate, parseNumber } from "../format.ts";
import { canBeOrbited, centreOf, definitionOf, findBody, type OwnBody } from "./bodies.ts";

/** The dates that the page can show: the years 1000 to 2999. */
export const FIRST_JD = julianDay(new Date("1000-01-01"));
export const LAST_JD = julianDay(new Date("2999-12-31"));
export const MOST_PINS = 8;
export const MOST_OWN_BODIES = 12;

export type Range = [number, number];

export interface Craft {
  mass: number;
  thrust: number;
  isp: number;
  /** The most V-infinity that the launcher gives. */
  vinf: number;
}

export interface Route {
  from: string;
  to: string;
}

export interface Dates {
  /** A Julian day. */
  depart: number;
  days: number;
}

/** The numbers that fold away. One that is left out does not apply, or is left to the engine. */
export interface Dials {
  /** The Isp of the chemical rocket, and of the nuclear thermal one. */
  chemical: number;
  nuclear: number;
  /** In kg/kW. */
  plant?: number;
  efficiency: number;
  /** The altitudes of the parking orbits. */
  altitude1?: number;
  altitude2?: number;
  revolutions: number;
  /** The longest flight, in days. */
  limit?: number;
  segments?: number;
  steering: number;
  /** The other thrusts of the flight-time curves, as multiples. */
  lower: number;
  higher: number;
}

export interface Options extends Dials {
  ends: "spheres" | "orbits";
  way: Way;
  method: MethodName;
}

/** The Julian days that the porkchop shows. */
export interface View {
  depart: Range;
  arrive: Range;
}

export type Choices = Route & Craft & Options & { own: OwnBody[] };
export type Trip = Choices & Dates;

export type Layer = BallisticLayer | "mass" | "gain";

/** What each card shows. */
export interface Display {
  layer: Layer;
  panel: "orbits" | "fronts" | "windows" | "pinned" | "methods";
  chart: "throttle" | "primer";
}

export interface Case {
  trip: Trip;
  view: View;
  display: Display;
  pins: Trip[];
}

export const CRAFT_KEYS = ["mass", "thrust", "isp", "vinf"] as const;
export const DEFAULT_CRAFT: Craft = { mass: 1000, thrust: 0.8, isp: 3000, vinf: 0 };

export const PRESETS: [string, Craft][] = [
  ["Electric tug", DEFAULT_CRAFT],
  ["Ion probe", { mass: 1200, thrust: 0.09, isp: 3100, vinf: 3.3 }],
  ["Hall thruster ferry", { mass: 2500, thrust: 1, isp: 1800, vinf: 2.5 }],
  ["Nuclear electric tug", { mass: 20_000, thrust: 20, isp: 6000, vinf: 0 }],
];

/** The step of the dates, in days: a day about the Sun, and a minute about a planet. */
export const tickOf = ({ from, own }: Choices): number => (centreOf(from, own) === "Sun" ? 1 : MINUTE);

/** The altitude of the parking orbit at each end that has one. By default 300 km, or one radius if that is less. */
export function altitudesOf({
  from,
  to,
  own,
  ends,
  altitude1,
  altitude2,
}: Choices): [number | null, number | null] {
  const at = (name: string, chosen?: number): number | null =>
    ends === "orbits" && canBeOrbited(name, own)
      ? (chosen ?? Math.min(300, Math.floor(findBody(name, own)?.radius_km ?? 0)))
      : null;
  return [at(from, altitude1), at(to, altitude2)];
}

export function surveyOf(choices: Choices): Survey {
  const { from, to, own, way, revolutions, limit } = choices;
  return {
    from,
    to,
    bodies: own.filter(({ name }) => name === from || name === to).map(definitionOf),
    arcs: { way, max_revolutions: revolutions, max_days: limit },
    parking_altitude_km: altitudesOf(choices),
  };
}

export function setupOf(trip: Trip): Setup {
  const { from, to, depart, days, mass, thrust, isp, vinf, plant, efficiency, segments } = trip;
  const {
    bodies,
    arcs,
    parking_altitude_km: [first, last],
  } = surveyOf(trip);
  const start = first === null ? { vinf_km_s: { max: vinf } } : { parking_altitude_km: first };
  return {
    mission: {
      name: `${from} to ${to}`,
      bodies,
      spacecraft: {
        mass_kg: mass,
        propulsion: { type: "constant", thrust_n: thrust, isp_s: isp, efficiency },
        power_plant_kg_per_kw: plant,
      },
      nodes: [
        { type: "launch", body: from, date: isoDate(depart), ...start },
        {
          type: "rendezvous",
          body: to,
          date: isoDate(depart + days),
          parking_altitude_km: last ?? undefined,
        },
      ],
      legs: segments === undefined ? [] : [{ segments }],
    },
    arcs,
    isps_s: [trip.chemical, trip.nuclear],
    steering_points: trip.steering,
  };
}

export const isShowable = (jd: number): boolean => jd >= FIRST_JD && jd <= LAST_JD;

export function parseShowableDate(text: string): number | undefined {
  const jd = parseDate(text);
  return jd !== undefined && isShowable(jd) ? jd : undefined;
}

/** At least one tick, and about the Sun whole days, that end on a date that can be shown. */
export function parseDays(text: string, depart: number, tick: number): number | undefined {
  const days = parseNumber(text) ?? 0;
  const isRound = tick < 1 ? days >= 2 * tick : Number.isInteger(days) && days >= 1;
  return isRound && isShowable(depart + days) ? days : undefined;
}
