// Builds the JavaScript package in pkg/ and the static site in dist/.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installPackages, WASM_TARGET, wasmToolchain } from "./setup.js";
import { root, run } from "./shell.js";

function buildWasm() {
  const { cargo, flags, env } = wasmToolchain();
  // A folder of its own, or two compilers would keep rebuilding each other's work.
  const folder = join(root, "target/wasm");
  const library = ["--lib", "--crate-type=cdylib", "--no-default-features", "--features=wasm"];
  const target = ["--release", "--locked", `--target=${WASM_TARGET}`, `--target-dir=${folder}`];
  run(cargo, ["rustc", ...library, ...target, ...flags], { ...env, RUSTFLAGS: "-Ctarget-feature=+simd128" });
  const module = join(folder, WASM_TARGET, "release/thrustline.wasm");
  const bindgen = ["--quiet", "--locked", "--package=thrustline-bindgen", "--example=bindgen"];
  run("cargo", ["run", ...bindgen, "--", module, "pkg", "www/engine/compare.wasm"]);
}

function buildPackage() {
  run("npx", ["tsc", "--project", "js"]);
  const { name, version, description, license, type } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
  );
  const exports = { ".": { types: "./index.d.ts", default: "./index.js" } };
  writeFileSync(
    join(root, "pkg/package.json"),
    JSON.stringify({ name, version, description, license, type, exports }, null, 2),
  );
  for (const file of ["LICENSE-MIT", "LICENSE-APACHE"])
    copyFileSync(join(root, file), join(root, "pkg", file));
}

/** The page needs the lists of bodies and hardware before any Worker has started. */
async function writeCatalogue() {
  /** @type {typeof import("../pkg/index.js")} */
  const { init, bodies } = await import(pathToFileURL(join(root, "pkg/index.js")).href);
  await init();
  writeFileSync(join(root, "www/catalogue.json"), JSON.stringify(bodies()));
  /** @type {typeof import("../pkg/thrustline.js")} */
  const { hardware, orbitPresets, tableColumns } = await import(
    pathToFileURL(join(root, "pkg/thrustline.js")).href
  );
  const [thrusters, arrays, launchers] = hardware();
  const lists = { thrusters, arrays, launchers, orbits: orbitPresets(), columns: tableColumns() };
  writeFileSync(join(root, "www/hardware.json"), JSON.stringify(lists));
}

installPackages();
buildWasm();
buildPackage();
await writeCatalogue();
for (const mode of ["production", "single"])
  run("npx", ["vite", "build", "--logLevel=warn", `--mode=${mode}`]);
