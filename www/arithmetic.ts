// Sums such as 2*365.25, typed into a box.

import { bare, parseNumber } from "./format.ts";

/** Far more than anyone types, and few enough that the recursion cannot overflow the stack. */
const MAX_TOKENS = 200;

/** The value of numbers joined by + - * / ^ and brackets, if it is finite. */
export function evaluate(text: string): number | undefined {
  const tokens: string[] =
    bare(text)
      .replaceAll("−", "-")
      .match(/[\d.,][\d.,\s]*(?:e[-+]?\d+)?|\S/gi) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[0] ?? "") ? tokens.shift() : undefined;

  function sum(): number {
    let value = product();
    for (let sign = take("+", "-"); sign; sign = take("+", "-"))
      value += sign === "+" ? product() : -product();
    return value;
  }
  function product(): number {
    let value = power();
    for (let by = take("*", "/"); by; by = take("*", "/"))
      value = by === "*" ? value * power() : value / power();
    return value;
  }
  function power(): number {
    const sign = take("+", "-");
    if (sign) return sign === "+" ? power() : -power();
    const base = take("(") ? bracketed() : (parseNumber(tokens.shift() ?? "") ?? Number.NaN);
    const exponent = take("^") ? power() : 1;
    // Anything to the power of zero is 1, even what was no number.
    return base ** exponent + 0 * base;
  }
  function bracketed(): number {
    const value = sum();
    return take(")") ? value : Number.NaN;
  }
  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? Number(value.toPrecision(15)) : undefined;
}
