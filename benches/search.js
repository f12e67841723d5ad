// How often, and how soon, a search of each EMTG case comes within 1% of the best value known.
// The arguments, if any, name the cases.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as wait } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { browserOptions } from "../scripts/setup.js";
import { run } from "../scripts/shell.js";

/** In kg, from every search that has been made. */
const BEST_KNOWN = {
  bennu_return: 3424.5,
  bennu_return_entry: 3424.5,
  comet_45p: 2513.9,
  comet_45p_thermal: 660.1,
};
const cases = process.argv.slice(2);
const SEEDS = 10;
const SECONDS = { native: 30, browser: 60 };

/** @typedef {{ best: () => Promise<number>, stop: () => Promise<void> }} Running */

/** @type {(name: string, seed: number) => Promise<Running>} */
async function natively(name, seed) {
  const folder = mkdtempSync(join(tmpdir(), "thrustline-"));
  const state = join(folder, "search.json");
  const flags = ["search", `examples/${name}.json`, "--seconds=60", `--seed=${seed}`, `--state=${state}`];
  const child = spawn("target/release/thrustline", flags, {
    stdio: "ignore",
    env: { ...process.env, RAYON_NUM_THREADS: "2" },
  });
  return {
    best: async () => (existsSync(state) && JSON.parse(readFileSync(state, "utf8")).archive[0]?.value) || 0,
    async stop() {
      child.kill("SIGKILL");
      await once(child, "close");
      rmSync(folder, { recursive: true });
    },
  };
}

/** @type {(name: string, seed: number) => Promise<Running>} */
async function inThePage(name, seed) {
  const design = JSON.stringify(JSON.parse(readFileSync(`examples/${name}.json`, "utf8")));
  if (seed === 1) {
    await page.goto("about:blank");
    await page.goto(`${host.site}#${new URLSearchParams({ design })}`);
    await page.locator("main[aria-busy=false]").waitFor();
    await page.getByRole("button", { name: "Search", exact: true }).click();
  }
  // Each new search takes the next seed. It is never stopped, which would make the next begin from its best.
  await page.getByRole("button", { name: /^(New|Start the) search/ }).click();
  const best = async () =>
    Number.parseFloat((await page.locator(".sentence strong").allTextContents())[0] ?? "0");
  return { best, stop: async () => {} };
}

/** @type {(start: typeof natively, name: string, goal: number, limit: number) => Promise<string>} */
async function measure(start, name, goal, limit) {
  const [times, values] = /** @type {[number[], number[]]} */ ([[], []]);
  for (let seed = 1; seed <= SEEDS; seed++) {
    const [search, started] = [await start(name, seed), performance.now()];
    let [best, seconds] = [0, 0];
    while (best < goal && seconds < limit - 1) {
      await wait(500);
      [best, seconds] = [await search.best(), (performance.now() - started) / 1000];
    }
    await search.stop();
    values.push(best);
    times.push(best >= goal ? seconds : Number.POSITIVE_INFINITY);
  }
  const [middle = 0, hits] = [times.sort((a, b) => a - b)[SEEDS / 2], times.filter(Number.isFinite).length];
  const worst = hits < SEEDS ? `, worst ${Math.min(...values).toFixed(0)} kg` : "";
  return `${hits} of ${SEEDS}${Number.isFinite(middle) ? `, median ${middle.toFixed(0)} s` : ""}${worst}`;
}

run("cargo", ["build", "--locked", "--release"]);
const host = await serve();
const browser = await chromium.launch(await browserOptions());
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
console.log(
  `| case | best known, kg | natively, in ${SECONDS.native} s | in the page, in ${SECONDS.browser} s |\n|---|---|---|---|`,
);
for (const [name, known] of Object.entries(BEST_KNOWN).filter(
  ([name]) => cases.length === 0 || cases.includes(name),
)) {
  await page.goto("about:blank");
  const native = await measure(natively, name, 0.99 * known, SECONDS.native);
  console.log(
    `| \`${name}\` | ${known} | ${native} | ${await measure(inThePage, name, 0.99 * known, SECONDS.browser)} |`,
  );
}
await browser.close();
host.close();
