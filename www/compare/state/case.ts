// What the user has chosen, and what the engine is told of it.

import type { MethodName, RouteRequest, Setup, Way } from "../../../pkg/thrustline.js";
import { isShowable } from "../../calendar.ts";
import type { Layer, View } from "../../charts/contours.ts";
import { isoDate, MINUTE, parseNumber } from "../../format.ts";
import { canBeOrbited, centreOf, definitionOf, findBody, type OwnBody } from "../../state/bodies.ts";

/** More pins would give more to compare, but each is solved again whenever its panel opens. */
export const MAX_PINS = 8;
/** Every body of the user's own is written into the address, so this keeps links short. */
export const MAX_OWN_BODIES = 12;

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

/** The numbers under More settings. One that is left out does not apply, or is chosen by the engine. */
export interface NumericOptions {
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

export interface Options extends NumericOptions {
  ends: "spheres" | "orbits";
  way: Way;
  method: MethodName;
}

export type Choices = Route & Craft & Options & { own: OwnBody[] };
export type Trip = Choices & Dates;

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

/** The menu of typical spacecraft. */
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

export function routeOf(choices: Choices): RouteRequest {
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
  } = routeOf(trip);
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

/** A flight time: whole days about the Sun, or two minutes or more about a planet. It must end by `LAST_JD`. */
export function parseDays(text: string, depart: number, tick: number): number | undefined {
  const days = parseNumber(text) ?? 0;
  const isRound = tick < 1 ? days >= 2 * tick : Number.isInteger(days) && days >= 1;
  return isRound && isShowable(depart + days) ? days : undefined;
}
