// What the user has chosen, and its form in the address.

import type { Layer, MissionFile } from "../../pkg/thrustline.js";
import { isoDate, julianDay, parseDate, parseNumber } from "../format.ts";

export const PLANETS = [
  "Mercury",
  "Venus",
  "Earth",
  "Mars",
  "Jupiter",
  "Saturn",
  "Uranus",
  "Neptune",
  "Pluto",
];
const LAYERS: Layer[] = ["total", "c3", "arrival"];
/** The version of the address. */
const FORMAT = "1";

/** The dates that the page can show: the years 1000 to 2999. */
export const FIRST_JD = julianDay(new Date("1000-01-01"));
export const LAST_JD = julianDay(new Date("2999-12-31"));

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

/** The Julian days that the porkchop shows. */
export interface View {
  depart: Range;
  arrive: Range;
}

export type Trip = Route & Dates & Craft;

export interface Case {
  trip: Trip;
  view: View;
  layer: Layer;
}

/** What an address says. Where it is silent on the dates, the next launch window supplies them. */
export interface Link {
  route: Route;
  craft: Craft;
  layer: Layer;
  dates?: Dates;
  view?: View;
  /** What could not be read, for the user. */
  problem?: string;
}

export const CRAFT_KEYS = ["mass", "thrust", "isp", "vinf"] as const;
const DEFAULT_CRAFT: Craft = { mass: 1000, thrust: 0.8, isp: 3000, vinf: 0 };

export const PRESETS: [string, Craft][] = [
  ["Electric tug", DEFAULT_CRAFT],
  ["Ion probe", { mass: 1200, thrust: 0.09, isp: 3100, vinf: 3.3 }],
  ["Hall thruster ferry", { mass: 2500, thrust: 1, isp: 1800, vinf: 2.5 }],
  ["Nuclear electric tug", { mass: 20_000, thrust: 20, isp: 6000, vinf: 0 }],
];

export function missionOf({ from, to, depart, days, mass, thrust, isp, vinf }: Trip): MissionFile {
  return {
    name: `${from} to ${to}`,
    spacecraft: { mass_kg: mass, propulsion: { type: "constant", thrust_n: thrust, isp_s: isp } },
    nodes: [
      { type: "launch", body: from, date: isoDate(depart), vinf_km_s: { max: vinf } },
      { type: "rendezvous", body: to, date: isoDate(depart + days) },
    ],
  };
}

export function addressOf({ trip, view, layer }: Case): string {
  const { from, to, depart, days, mass, thrust, isp, vinf } = trip;
  const shown = [...view.depart, ...view.arrive].map(isoDate).join("_");
  const fields = {
    v: FORMAT,
    from,
    to,
    depart: isoDate(depart),
    days,
    mass,
    thrust,
    isp,
    vinf,
    layer,
    view: shown,
  };
  return `#${new URLSearchParams(Object.entries(fields).map(([key, value]) => [key, String(value)]))}`;
}

export const isShowable = (jd: number): boolean => jd >= FIRST_JD && jd <= LAST_JD;

export function parseShowableDate(text: string): number | undefined {
  const jd = parseDate(text);
  return jd !== undefined && isShowable(jd) ? jd : undefined;
}

/** Whole days that end on a date that can be shown. */
export function parseDays(text: string, depart: number): number | undefined {
  const days = parseNumber(text) ?? 0;
  return Number.isInteger(days) && days >= 1 && isShowable(depart + days) ? days : undefined;
}

function parseView(text: string): View | undefined {
  const [a, b, c, d] = text.split("_").map(parseShowableDate);
  return a && b && c && d && a < b && c < d ? { depart: [a, b], arrive: [c, d] } : undefined;
}

/** Reads all that it can of an address, and takes defaults for the rest. */
export function readAddress(hash: string): Link {
  const fields = new URLSearchParams(hash.replace(/^#/, ""));
  const unreadable: string[] = [];
  function read<T>(key: string, parse: (text: string) => T | undefined): T | undefined {
    const text = fields.get(key);
    const value = text === null ? undefined : parse(text);
    if (text !== null && value === undefined) unreadable.push(key);
    return value;
  }
  const planetBesides = (other?: string) => (text: string) =>
    PLANETS.find((name) => name !== other && name.toLowerCase() === text.trim().toLowerCase());
  const from = read("from", planetBesides()) ?? "Earth";
  const to = read("to", planetBesides(from)) ?? (from === "Earth" ? "Mars" : "Earth");
  const craft = { ...DEFAULT_CRAFT };
  for (const key of CRAFT_KEYS) craft[key] = read(key, parseNumber) ?? craft[key];
  const depart = read("depart", parseShowableDate);
  const days = read("days", (text) => parseDays(text, depart ?? FIRST_JD));
  const layer = read("layer", (text) => LAYERS.find((name) => name === text)) ?? "total";
  for (const [key, other] of [
    ["depart", "days"],
    ["days", "depart"],
  ] as const) {
    if (fields.has(other) && !fields.has(key)) unreadable.push(key);
  }
  const dates = depart && days ? { depart, days } : undefined;
  const link = { route: { from, to }, craft, layer, dates, view: dates && read("view", parseView) };

  if ((fields.get("v") ?? FORMAT) !== FORMAT) {
    return { ...link, problem: "This link is from a newer Thrustline. Some of it may be missing here." };
  }
  if (unreadable.length > 0) {
    return {
      ...link,
      problem: `Part of the link could not be read (${unreadable.join(", ")}). Defaults stand in for it.`,
    };
  }
  return link;
}
