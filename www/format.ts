// Numbers and dates as text.

const DAY_MS = 86_400_000;
const UNIX_EPOCH_JD = 2_440_587.5;

export const dateOf = (jd: number): Date => new Date((jd - UNIX_EPOCH_JD) * DAY_MS);
export const julianDay = (date: Date): number => date.getTime() / DAY_MS + UNIX_EPOCH_JD;

export const MINUTE = 1 / 1440;

/** The nearest whole number of ticks after a midnight. */
export const toTick = (jd: number, tick: number): number => Math.round((jd - 0.5) / tick) * tick + 0.5;

/** To the minute, with no time at midnight. */
export function isoDate(jd: number): string {
  const text = new Date(Math.round(dateOf(jd).getTime() / 60_000) * 60_000).toISOString();
  return text.replace(/(T00:00)?:00\.000Z$/, "");
}

export const dateText = (jd: number): string => isoDate(jd).replace("T", " ");

/** The Julian day of a date such as 2028-11-20 or 2028-11-20 14:30, if the calendar has it. */
export function parseDate(text: string): number | undefined {
  const [, year, ...rest] = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d))?$/i.exec(text.trim()) ?? [];
  const [month, day, hour, minute] = rest.map((part = "") => part.padStart(2, "0"));
  const iso = `${year}-${month}-${day}T${hour}:${minute}`;
  const date = new Date(`${iso}Z`);
  return Number.isFinite(date.getTime()) && date.toISOString().startsWith(iso) ? julianDay(date) : undefined;
}

/** Takes a decimal comma too, but not where it could be separating thousands. */
export function parseNumber(text: string): number | undefined {
  const plain = text.replaceAll(/\s/g, "");
  if (/^[1-9]\d{0,2},\d{3}$/.test(plain) || !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(plain)) return undefined;
  const value = Number(plain.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

const monthFormat = new Intl.DateTimeFormat("en-US", { month: "short", year: "numeric", timeZone: "UTC" });
export const monthOf = (jd: number): string => monthFormat.format(dateOf(jd));

const threeDigits = new Intl.NumberFormat("en-US", {
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** Three significant digits, or all the whole ones. */
export function digits(value: number): string {
  if (value === 0) return "0";
  if (value < 0) return `−${digits(-value)}`;
  if (value < 0.001) return "<0.001";
  return (value >= 100 ? whole : threeDigits).format(value);
}

/** The unit that suits a span of days: its length in days, and its name. */
export function timeUnit(days: number): [number, string] {
  if (days < 1) return [1 / 24, "hours"];
  return days >= 3000 ? [365.25, "years"] : [1, "days"];
}

export function duration(days: number): string {
  const [unit, name] = timeUnit(days);
  const count = days / unit;
  return days === 1 ? "1 day" : `${Number.isInteger(count) ? whole.format(count) : digits(count)} ${name}`;
}

export function distance(km: number): string {
  if (km < 0.001) return `${Math.max(1, Math.round(1e6 * km))} mm`;
  if (km < 1) return `${digits(1000 * km)} m`;
  return km < 1e6 ? `${digits(km)} km` : `${digits(km / 1e6)} million km`;
}

export const milliseconds = (seconds: number): string => `${whole.format(Math.max(1, 1000 * seconds))} ms`;

export const degrees = (angle: number): string => `${angle.toFixed(1).replace("-", "−")}°`;

export const weight = (kg: number): string =>
  Math.abs(kg) < 10_000 ? `${digits(kg)} kg` : `${digits(kg / 1000)} t`;

/** The type of a Lambert arc in Roman numerals, as far as those help. */
export const arcType = (kind: number): string =>
  "I II III IV V VI VII VIII".split(" ")[kind - 1] ?? String(kind);

export const capitalized = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));
