// How often, and how soon, a search comes within 1% of the best value known: for each of GTOP's
// problems, and for each EMTG case. The arguments, if any, name the cases.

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
/** @type {Record<string, { record: number, goal: number, sense: number, seconds: number }>} */
const GTOP = JSON.parse(readFileSync("tests/reference/tours/gtop.json", "utf8"));
const cases = process.argv.slice(2);
const SEEDS = 10;
const SECONDS = { native: 30, browser: 60 };

/** @typedef {{ best: () => Promise<number>, stop: () => Promise<void> }} Running */

/** @type {(name: string, seed: number) => Promise<Running>} */
async function natively(name, seed) {
  const folder = mkdtempSync(join(tmpdir(), "thrustline-"));
  const state = join(folder, "search.json");
  const flags = ["search", `examples/${name}.json`, "--seconds=130", `--seed=${seed}`, `--state=${state}`];
  const child = spawn("target/release/thrustline", flags, {
    stdio: "ignore",
    env: { ...process.env, RAYON_NUM_THREADS: "2" },
  });
  return {
    best: async () =>
      (existsSync(state) && JSON.parse(readFileSync(state, "utf8")).archive[0]?.value) || Number.NaN,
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
    Number.parseFloat((await page.locator(".sentence strong").allTextContents())[0] ?? "");
  return { best, stop: async () => {} };
}

/**
 * `sense` is 1 if a greater value is better, and -1 if a lesser one is.
 * @type {(start: typeof natively, name: string, goal: number, sense: number, limit: number) => Promise<string>}
 */
async function measure(start, name, goal, sense, limit) {
  const [times, values] = /** @type {[number[], number[]]} */ ([[], []]);
  const isMet = (/** @type {number} */ value) => sense * (value - goal) >= 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const [search, started] = [await start(name, seed), performance.now()];
    let [best, seconds] = [Number.NaN, 0];
    while (!isMet(best) && seconds < limit - 1) {
      await wait(500);
      [best, seconds] = [await search.best(), (performance.now() - started) / 1000];
    }
    await search.stop();
    values.push(best);
    times.push(isMet(best) ? seconds : Number.POSITIVE_INFINITY);
  }
  const [middle = 0, hits] = [times.sort((a, b) => a - b)[SEEDS / 2], times.filter(Number.isFinite).length];
  const ends = [Math.min(...values), Math.max(...values)].map((value) => Number(value.toPrecision(5)));
  const median = Number.isFinite(middle) ? `, median ${middle.toFixed(0)} s` : "";
  return `${hits} of ${SEEDS}${median}, ${[...new Set(ends)].join(" to ")}`;
}

/** @type {<T>(all: Record<string, T>) => [string, T][]} */
const chosen = (all) => Object.entries(all).filter(([name]) => cases.length === 0 || cases.includes(name));

run("cargo", ["build", "--locked", "--release"]);
console.log("| problem | record | goal | limit | natively |\n|---|---|---|---|---|");
for (const [name, { record, goal, sense, seconds }] of chosen(GTOP)) {
  const native = await measure(natively, `gtop/${name}`, goal, sense, seconds);
  console.log(`| \`${name}\` | ${record} | ${goal} | ${seconds} s | ${native} |`);
}

const host = await serve();
const browser = await chromium.launch(await browserOptions());
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
console.log(
  `\n| case | best known, kg | natively, in ${SECONDS.native} s | in the page, in ${SECONDS.browser} s |\n|---|---|---|---|`,
);
for (const [name, known] of chosen(BEST_KNOWN)) {
  await page.goto("about:blank");
  const native = await measure(natively, name, 0.99 * known, 1, SECONDS.native);
  console.log(
    `| \`${name}\` | ${known} | ${native} | ${await measure(inThePage, name, 0.99 * known, 1, SECONDS.browser)} |`,
  );
}
await browser.close();
host.close();
