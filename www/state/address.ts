// What the addresses of all views share.

/** The version of the address. */
export const FORMAT = "1";

export const addressWith = (fields: Record<string, string>): string =>
  `#${new URLSearchParams({ v: FORMAT, ...fields })}`;

/** What to tell the user, if an address is of a version that this page does not know. */
export function versionProblem(version?: string | null): string | undefined {
  return (version ?? FORMAT) === FORMAT
    ? undefined
    : "This link is from a newer Thrustline. Some of it may be missing here.";
}
