// Builds the JavaScript package in pkg/ and the static site in dist/. Arguments name the parts to build.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildBindgen, buildModules, writeBindings } from "./engine.js";
import { installPackages } from "./setup.js";
import { root, run, runNamed } from "./shell.js";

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

async function buildSite() {
  installPackages();
  buildPackage();
  await writeCatalogue();
  for (const mode of ["production", "single"])
    run("npx", ["vite", "build", "--logLevel=warn", `--mode=${mode}`]);
}

await runNamed({ modules: buildModules, bindgen: buildBindgen, bindings: writeBindings, site: buildSite });
