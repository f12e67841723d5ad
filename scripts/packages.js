// Installs Thrustline in each of the four ways, outside the checkout, and uses what that gives.
// The two from git take the last commit.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./shell.js";

const scratch = mkdtempSync(join(tmpdir(), "thrustline-"));
const repository = pathToFileURL(root).href.replace(/\/$/, "");
const mission = join(root, "examples/earth_mars_2022.json");

/** @type {(cwd: string, program: string, ...args: string[]) => string} */
const inside = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PROGRAM = `import { init, solve } from "thrustline";
await init();
const result = solve(${readFileSync(mission, "utf8")});
/** @type {string} */
// @ts-expect-error: with no types, this line would pass
const mass = result.final_mass_kg;
console.log(Math.round(Number(mass)));`;

/** @param {string} source */
async function tryPackage(source) {
  const folder = mkdtempSync(join(scratch, "npm-"));
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "use.mjs"), PROGRAM);
  inside(folder, "npm", "install", "--no-audit", "--no-fund", source);
  assert.equal(inside(folder, process.execPath, "use.mjs").trim(), "813");
  const checks = [
    "--noEmit",
    "--strict",
    "--allowJs",
    "--checkJs",
    "--module",
    "nodenext",
    "--target",
    "esnext",
  ];
  inside(folder, join(root, "node_modules/.bin/tsc"), ...checks, "use.mjs");

  const server = spawn(join(folder, "node_modules/.bin/thrustline"), ["--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [said] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
    const [site = ""] = /http:\S+/.exec(String(said)) ?? [];
    const [, script = ""] = /src="([^"]*index[^"]*)"/.exec(await (await fetch(site)).text()) ?? [];
    const [engine = ""] =
      /compare_bg-[\w-]+\.wasm/.exec(await (await fetch(new URL(script, site))).text()) ?? [];
    await WebAssembly.compileStreaming(fetch(`${site}assets/${engine}`));
  } finally {
    server.kill();
  }
}

/** @param {string[]} source */
function tryCrate(...source) {
  const folder = mkdtempSync(join(scratch, "cargo-"));
  inside(
    folder,
    "cargo",
    "install",
    "--quiet",
    "--root",
    folder,
    "--target-dir",
    join(scratch, "target"),
    ...source,
  );
  assert.match(inside(folder, join(folder, "bin/thrustline"), "solve", mission), /813\.44 kg/);
}

/** @type {(ending: string, folder: string) => string} */
const find = (ending, folder) =>
  join(folder, readdirSync(folder).find((file) => file.endsWith(ending)) ?? ending);

/** @type {Record<string, () => unknown>} */
const WAYS = {
  tarball() {
    inside(root, "npm", "pack", "--loglevel=warn", "--pack-destination", scratch);
    return tryPackage(find(".tgz", scratch));
  },
  "npm-git": () => tryPackage(`git+${repository}`),
  "cargo-git": () => tryCrate("--git", repository),
  crate() {
    const unpacked = join(scratch, "crate");
    inside(root, "cargo", "package", "--quiet", "--no-verify", "--allow-dirty", "--target-dir", scratch);
    mkdirSync(unpacked);
    inside(unpacked, "tar", "-xzf", find(".crate", join(scratch, "package")), "--strip-components=1");
    tryCrate("--path", unpacked);
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
    const way = WAYS[name];
    assert.ok(way, `The ways are ${Object.keys(WAYS).join(", ")}.`);
    await way();
    console.log(`${name}: works`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
