// The case of the Compare view as the part of the address after the #.

import type { BodyDefinition } from "../../../pkg/thrustline.js";
import { FIRST_JD, parseShowableDate } from "../../calendar.ts";
import type { View } from "../../charts/contours.ts";
import { isoDate, parseDate, parseNumber, toTick } from "../../format.ts";
import { FORMAT, versionProblem } from "../../state/address.ts";
import { CENTRES, ELEMENT_KEYS, findBody, type OwnBody, partnersOf } from "../../state/bodies.ts";
import {
  type Case,
  type Choices,
  CRAFT_KEYS,
  type Dates,
  DEFAULT_CRAFT,
  type Display,
  MAX_OWN_BODIES,
  MAX_PINS,
  type NumericOptions,
  type Options,
  parseDays,
  type Trip,
  tickOf,
} from "./case.ts";

/** An address leaves out what has these values, so they are part of its format. */
const DEFAULT_NUMBERS: NumericOptions = {
  chemical: 450,
  nuclear: 850,
  plant: undefined,
  efficiency: 0.65,
  altitude1: undefined,
  altitude2: undefined,
  revolutions: 0,
  limit: undefined,
  segments: undefined,
  steering: 4,
  lower: 0.5,
  higher: 2,
};

/** The words that each key may have. The first is its default. */
type Words<T> = { [Key in keyof T]: [T[Key], ...T[Key][]] };
const OPTIONS: Words<Omit<Options, keyof NumericOptions>> = {
  ends: ["spheres", "orbits"],
  way: ["either", "short", "long"],
  method: ["conic_sqp", "slsqp", "shooting", "spline"],
};
const DISPLAY: Words<Display> = {
  layer: ["total", "c3", "arrival", "declination", "mass", "gain"],
  panel: ["orbits", "fronts", "windows", "pinned", "methods"],
  chart: ["throttle", "primer"],
};

const keysOf = <T extends object>(record: T): (keyof T & string)[] =>
  Object.keys(record) as (keyof T & string)[];

/** What an address says. Where it is silent on the dates, the next launch window supplies them. */
export interface Link {
  choices: Choices;
  display: Display;
  pins: Trip[];
  dates?: Dates;
  view?: View;
  /** What could not be read, for the user. */
  problem?: string;
}

export function tripFields(trip: Trip): URLSearchParams {
  const fields = new URLSearchParams({ from: trip.from, to: trip.to, depart: isoDate(trip.depart) });
  for (const key of ["days", ...CRAFT_KEYS] as const) fields.set(key, String(trip[key]));
  for (const key of keysOf(OPTIONS)) if (trip[key] !== OPTIONS[key][0]) fields.set(key, trip[key]);
  for (const key of keysOf(DEFAULT_NUMBERS))
    if (trip[key] !== DEFAULT_NUMBERS[key]) fields.set(key, String(trip[key]));
  for (const body of trip.own) {
    if (body.form === "file") {
      fields.append("body", JSON.stringify(body.definition));
      continue;
    }
    const numbers = ELEMENT_KEYS.map((key) => body[key]);
    fields.append("body", [body.centre, body.form, isoDate(body.date), ...numbers, body.name].join("_"));
  }
  return fields;
}

export function addressOf({ trip, view, display, pins }: Case): string {
  const fields = new URLSearchParams([["v", FORMAT], ...tripFields(trip)]);
  for (const key of keysOf(DISPLAY)) {
    if (key === "layer" || display[key] !== DISPLAY[key][0]) fields.set(key, display[key]);
  }
  for (const pin of pins) fields.append("pin", String(tripFields(pin)));
  fields.set(
    "view",
    [...view.depart, ...view.arrive].map((jd) => isoDate(toTick(jd, tickOf(trip)))).join("_"),
  );
  return `#${fields}`;
}

/** Takes values from the fields, and notes the keys of those that make no sense. */
class Reader {
  readonly unreadable = new Set<string>();
  private readonly fields: URLSearchParams;

  constructor(text: string) {
    this.fields = new URLSearchParams(text);
  }

  all<T>(key: string, most: number, parse: (text: string) => T | undefined): T[] {
    const texts = this.fields.getAll(key);
    const values = texts.slice(0, most).flatMap((text) => parse(text) ?? []);
    if (values.length < texts.length) this.unreadable.add(key);
    return values;
  }

  one<T>(key: string, parse: (text: string) => T | undefined): T | undefined {
    return this.all(key, 1, parse)[0];
  }

  words<T extends Record<keyof T, string>>(known: Words<T>): T {
    const word = (key: keyof T & string): string =>
      this.one(key, (text) => known[key].find((name) => name === text)) ?? known[key][0];
    return Object.fromEntries(keysOf(known).map((key) => [key, word(key)])) as T;
  }

  numbers<T extends object>(defaults: T): T {
    return Object.fromEntries(
      keysOf(defaults).map((key) => [key, this.one(key, parseNumber) ?? defaults[key]]),
    ) as T;
  }

  trip(): { choices: Choices; dates?: Dates } {
    const own = this.all("body", MAX_OWN_BODIES, parseBody);
    const among = (allowed: (name: string) => boolean) => (text: string) =>
      [findBody(text, own)?.name].find((name) => name && allowed(name));
    const from =
      this.one(
        "from",
        among((name) => partnersOf(name, own).length > 0),
      ) ?? "Earth";
    const partners = partnersOf(from, own);
    const to =
      this.one(
        "to",
        among((name) => partners.includes(name)),
      ) ??
      partners[0] ??
      "Mars";
    const choices = {
      from,
      to,
      own,
      ...this.numbers(DEFAULT_CRAFT),
      ...this.numbers(DEFAULT_NUMBERS),
      ...this.words(OPTIONS),
    };
    const tick = tickOf(choices);
    const depart = this.one("depart", parseShowableDate);
    const days = this.one("days", (text) => parseDays(text, depart ?? FIRST_JD, tick));
    if (this.fields.has("depart") !== this.fields.has("days")) {
      this.unreadable.add(this.fields.has("days") ? "depart" : "days");
    }
    return { choices, dates: depart && days ? { depart: toTick(depart, tick), days } : undefined };
  }
}

function parseDefinition(text: string): OwnBody | undefined {
  try {
    const definition: BodyDefinition = JSON.parse(text);
    const { name, central_body: centre = "Sun" } = definition;
    return typeof name === "string" && CENTRES.includes(centre)
      ? { name, centre, form: "file", definition }
      : undefined;
  } catch {
    return undefined;
  }
}

function parseBody(text: string): OwnBody | undefined {
  if (text.startsWith("{")) return parseDefinition(text);
  const [centre = "", form, dateText = "", ...rest] = text.split("_");
  const [numbers, name] = [rest.splice(0, ELEMENT_KEYS.length).map(parseNumber), rest.join("_").trim()];
  const [date, [size = 0, e = 0, i = 0, node = 0, peri = 0, anomaly = 0]] = [parseDate(dateText), numbers];
  const isComplete = date && name && CENTRES.includes(centre) && !numbers.includes(undefined);
  return isComplete && (form === "a" || form === "q")
    ? { name, centre, form, date, size, e, i, node, peri, anomaly }
    : undefined;
}

function parsePin(text: string): Trip | undefined {
  const reader = new Reader(text);
  const { choices, dates } = reader.trip();
  return dates && reader.unreadable.size === 0 ? { ...choices, ...dates } : undefined;
}

function parseView(text: string): View | undefined {
  const [a, b, c, d] = text.split("_").map(parseShowableDate);
  return a && b && c && d && a < b && c < d ? { depart: [a, b], arrive: [c, d] } : undefined;
}

/** Reads all that it can of an address, and takes defaults for the rest. */
export function readAddress(hash: string): Link {
  const reader = new Reader(hash.replace(/^#/, ""));
  const { choices, dates } = reader.trip();
  const [display, pins] = [reader.words(DISPLAY), reader.all("pin", MAX_PINS, parsePin)];
  const link = { choices, dates, display, pins, view: dates && reader.one("view", parseView) };
  const problem = versionProblem(reader.one("v", String));
  if (problem) return { ...link, problem };
  const keys = [...reader.unreadable].join(", ");
  return keys
    ? { ...link, problem: `Part of the link could not be read (${keys}). Defaults stand in for it.` }
    : link;
}
