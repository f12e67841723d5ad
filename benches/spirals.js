// Solves the paper's spirals in Chromium, and by HDDP alone natively, and prints a table.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { browserOptions } from "../scripts/setup.js";
import { run } from "../scripts/shell.js";

const TARGETS = {
  gto_geo_quick: "about 1 s",
  gto_geo: "10 s",
  gto_geo_j2: "",
  gto_geo_j2_moon: "30 s",
  gto_geo_1000: "120 s and 400 MB",
};

/** @param {string} name */
const example = (name) => JSON.parse(readFileSync(`examples/spirals/${name}.json`, "utf8"));

/**
 * Runs in the browser. WebAssembly never gives memory back, so its size at the end is the peak.
 * @param {{ library: string, file: import("../pkg/index.js").OrbitTransfer }} job
 */
async function solveInPage({ library, file }) {
  /** @type {typeof import("../pkg/index.js")} */
  const { init, solve } = await import(library);
  await init();
  /** @type {typeof import("../pkg/thrustline.js")} */
  const bindings = await import(new URL("thrustline.js", library).href);
  const start = performance.now();
  const { status, final_mass_kg, check, iterations } = solve(file);
  const seconds = (performance.now() - start) / 1000;
  return {
    status,
    final_mass_kg,
    check,
    iterations,
    seconds,
    bytes: (await bindings.default({ module_or_path: "" })).memory.buffer.byteLength,
  };
}

/** Runs in the page, and returns the frames a second while the arrow keys turn the spiral. */
async function turnSpiral() {
  const [surface, start] = [document.querySelector(".flight [tabindex]"), performance.now()];
  for (let frame = 0; frame < 60; frame++) {
    surface?.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await new Promise(requestAnimationFrame);
  }
  return 60_000 / (performance.now() - start);
}

run("cargo", ["build", "--release", "--locked"]);
const host = await serve();
const browser = await chromium.launch(await browserOptions());
console.log(
  "| job | final mass | miss | iterations | time | memory | target |\n|---|---|---|---|---|---|---|",
);
/** @type {(name: string, result: Omit<Awaited<ReturnType<typeof solveInPage>>, "bytes">, memory: string, target: string) => void} */
const report = (name, { status, final_mass_kg, check, iterations, seconds }, memory, target) =>
  console.log(
    `| ${name} | ${status === "optimal" ? `${final_mass_kg.toFixed(2)} kg` : status} | ${(1000 * (check?.miss_km ?? 0)).toFixed(2)} m | ${iterations} | ${seconds.toPrecision(3)} s | ${memory} | ${target} |`,
  );
/** @type {(name: string, file: import("../pkg/index.js").OrbitTransfer, target: string) => Promise<void>} */
const measure = async (name, file, target) => {
  const page = await browser.newPage();
  await page.goto(host.library);
  const result = await page.evaluate(solveInPage, { library: host.library, file });
  await page.close();
  report(name, result, `${Math.round(result.bytes / 1e6)} MB`, target);
};
for (const [name, target] of Object.entries(TARGETS)) await measure(`\`${name}\``, example(name), target);

// Ten times the revolutions at a tenth of the thrust are the same flight in ten times the stages.
for (const times of [1, 10]) {
  const file = { ...example("gto_geo"), revolutions: 45 * times + 0.5, solver: { method: "hddp" } };
  file.spacecraft.propulsion.thrust_n = 2.5 / times;
  await measure(
    `HDDP alone, ${file.revolutions} revolutions`,
    file,
    times > 1 ? "10 times the line above, per iteration" : "",
  );
}

const input = JSON.stringify({ ...example("gto_geo"), solver: { method: "hddp" } });
const native = JSON.parse(
  execFileSync("target/release/thrustline", ["solve", "-", "--json"], {
    input,
    encoding: "utf8",
    maxBuffer: 1e8,
  }),
);
report("`gto_geo` by HDDP alone, natively", { ...native, seconds: native.solve_seconds }, "", "324 s");

const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.goto(`${host.site}#${new URLSearchParams({ spiral: JSON.stringify(example("gto_geo_1000")) })}`);
await page.getByText("flown again").waitFor({ timeout: 600_000 });
console.log(
  `\nThe page turns 100,050 stages at ${Math.round(await page.evaluate(turnSpiral))} frames a second.`,
);
await browser.close();
host.close();
