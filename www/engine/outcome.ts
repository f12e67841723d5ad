// What the engine answers: a value, or a fault.

import { capitalized } from "../format.ts";

/** What is wrong, and with which field of the request. It has no field if the engine is at fault. */
export interface Fault {
  field?: string;
  message: string;
}

export type Outcome<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault };

/** What the engine says of a field, if the fault is there. */
export function errorOf(fault?: Fault, field?: string): string | undefined {
  return field && fault?.field === field ? capitalized(fault.message) : undefined;
}
