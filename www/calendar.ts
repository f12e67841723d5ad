// The dates that the page can show: the years 1000 to 2999.

import { julianDay, parseDate, toTick } from "./format.ts";

/** The first and the last of some Julian days, or of some numbers of days. */
export type Range = [number, number];

export const FIRST_JD = julianDay(new Date("1000-01-01"));
export const LAST_JD = julianDay(new Date("2999-12-31"));

/** The midnight at which today began, in UTC. */
export const today = (): number => toTick(julianDay(new Date()) - 0.5, 1);

export const isShowable = (jd: number): boolean => jd >= FIRST_JD && jd <= LAST_JD;

export function parseShowableDate(text: string): number | undefined {
  const jd = parseDate(text);
  return jd !== undefined && isShowable(jd) ? jd : undefined;
}
