// What the build and the tests share about Cargo.

import { join } from "node:path";
import { fail, output } from "./shell.js";

/** Cargo rebuilds a dependency for each new set of features, so all native steps select the same. */
export const EVERYTHING = ["--locked", "--workspace", "--all-features"];

/** @typedef {{ name: string, targets: { name: string, kind: string[] }[] }} Package */

/** @returns {{ target_directory: string, packages: Package[] }} */
function metadata() {
  const text = output("cargo", ["metadata", "--format-version=1", "--no-deps"]);
  return JSON.parse(text ?? fail("Cargo cannot read Cargo.toml."));
}

/**
 * Where Cargo leaves an example that it has built.
 * @param {string} name
 */
export const exampleProgram = (name) => join(metadata().target_directory, "debug/examples", name);

/** The names of the programs in examples/. */
export function exampleNames() {
  const targets = metadata().packages.find(({ name }) => name === "thrustline")?.targets ?? [];
  return targets.filter(({ kind }) => kind.includes("example")).map(({ name }) => name);
}
