// Compiles the engine to WebAssembly in its two editions, and writes their JavaScript bindings.

import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { EVERYTHING, exampleProgram } from "./cargo.js";
import { WASM_TARGET, wasmToolchain } from "./setup.js";
import { output, root, run } from "./shell.js";

/** The whole engine, and the smaller one that the page's first view loads. */
const EDITIONS = [
  { feature: "wasm", folder: "pkg", name: "thrustline" },
  { feature: "wasm-compare", folder: "www/engine/compare", name: "compare" },
];
/** A folder of its own, or two compilers would keep rebuilding each other's work. */
const PRODUCTS = join(root, "target/wasm");

/**
 * A digest of all that decides the modules. Cargo gives both editions one file name, and so would
 * take each for out of date once the other has been built.
 * @param {string} cargo
 */
function sourceDigest(cargo) {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => `src/${file}`);
  const hash = createHash("sha256").update(output(cargo, ["--version"]) ?? "");
  for (const file of ["Cargo.toml", "Cargo.lock", "scripts/engine.js", ...sources.sort()]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** @param {string} name */
const moduleOf = (name) => join(PRODUCTS, `${name}.wasm`);

export function buildModules() {
  const { cargo, flags, env } = wasmToolchain();
  const digest = sourceDigest(cargo);
  const target = ["--release", "--locked", `--target=${WASM_TARGET}`, `--target-dir=${PRODUCTS}`, ...flags];
  for (const { feature, name } of EDITIONS) {
    const stamp = join(PRODUCTS, `${name}.digest`);
    if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== digest) {
      rmSync(stamp, { force: true });
      const library = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=${feature}`];
      run(cargo, ["rustc", ...library, ...target], { ...env, RUSTFLAGS: "-Ctarget-feature=+simd128" });
      copyFileSync(join(PRODUCTS, WASM_TARGET, "release/thrustline.wasm"), moduleOf(name));
      writeFileSync(stamp, digest);
    }
  }
}

export function buildBindgen() {
  run("cargo", ["build", ...EVERYTHING, "--example=bindgen"]);
}

export function writeBindings() {
  const bindgen = exampleProgram("bindgen");
  for (const { folder, name } of EDITIONS) run(bindgen, [moduleOf(name), folder, name]);
}
