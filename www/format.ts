// Numbers and dates as text.

const DAY_MS = 86_400_000;
const UNIX_EPOCH_JD = 2_440_587.5;

export const dateOf = (jd: number): Date => new Date((jd - UNIX_EPOCH_JD) * DAY_MS);
export const julianDay = (date: Date): number => date.getTime() / DAY_MS + UNIX_EPOCH_JD;

/** The nearest midnight. */
export const wholeDay = (jd: number): number => Math.round(jd - 0.5) + 0.5;

export function isoDate(jd: number): string {
  return dateOf(jd).toISOString().replace(/T.*/, "");
}

/** The Julian day of a date such as 2028-11-20, if the calendar has it. */
export function parseDate(text: string): number | undefined {
  const [, year, month = "", day = ""] = /^(\d{4})-(\d\d?)-(\d\d?)$/.exec(text.trim()) ?? [];
  const iso = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const jd = julianDay(new Date(iso));
  return year && Number.isFinite(jd) && isoDate(jd) === iso ? jd : undefined;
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
  if (Math.abs(value) < 0.001) return "<0.001";
  return (Math.abs(value) >= 100 ? whole : threeDigits).format(value);
}

/** The unit that suits a span of days: its length in days, and its name. */
export const timeUnit = (days: number): [number, string] => (days >= 3000 ? [365.25, "years"] : [1, "days"]);

export function duration(days: number): string {
  const [unit, name] = timeUnit(days);
  return days === 1 ? "1 day" : `${unit === 1 ? whole.format(days) : (days / unit).toFixed(1)} ${name}`;
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));
