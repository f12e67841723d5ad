// Measures the engine and the page in Chromium, beside pykep, and prints a table.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { browserOptions } from "../scripts/setup.js";
import { measureLayer, measurePage } from "./page.js";
import { measurePeer } from "./peer.js";

const GRID = 300;
const ROUNDS = 3;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/**
 * Runs in the browser, and returns the milliseconds of every call. A solve is cold: it gets the
 * mission alone. The times include reading the input, the check, and building the answer.
 * @param {{ library: string, missions: Record<"leg" | "ceres" | "mercury", import("../pkg/index.js").Mission>, grid: number }} job
 */
async function measureEngine({ library, missions, grid }) {
  /** @type {typeof import("../pkg/index.js")} */
  const { init, solve, porkchop } = await import(library);
  await init();
  /**
   * The browser's clock ticks in tenths of a millisecond, so short jobs are timed in batches.
   * @param {() => unknown} job
   * @param {number} samples
   */
  const time = (job, samples, batch = 1) =>
    Array.from({ length: samples }, () => {
      const start = performance.now();
      for (let call = 0; call < batch; call++) job();
      return (performance.now() - start) / batch;
    });
  /** @type {(segments: number, method?: "slsqp") => () => void} */
  const leg = (segments, method) => () => {
    const { status, final_mass_kg } = solve({
      ...missions.leg,
      legs: [{ segments, revolutions: 0 }],
      solver: { method },
    });
    if (status !== "optimal" || final_mass_kg < 603.5)
      throw new Error(`${segments} segments: ${status}, ${final_mass_kg} kg`);
  };
  const plot = () =>
    porkchop({
      from: "Earth",
      to: "Mars",
      depart: ["2022-05-01", "2022-12-31"],
      days: [100, 500],
      grid: [grid, grid],
    });
  /** @type {(name: "ceres" | "mercury", times?: number) => () => void} */
  const whole =
    (name, times = 1) =>
    () => {
      const legs = missions[name].legs?.map((leg) => ({ ...leg, segments: times * (leg.segments ?? 0) }));
      const { status } = solve({ ...missions[name], legs });
      if (status !== "optimal") throw new Error(`${name}: ${status}`);
    };
  // Lets the browser compile the hot code fully.
  time(leg(50), 100);
  time(plot, 2);
  const pairs = Array.from({ length: 15 }, () => ({
    small: time(leg(50), 1, 20),
    large: time(leg(500), 1, 2),
  }));
  return {
    conic: pairs.flatMap((pair) => pair.small),
    large: pairs.flatMap((pair) => pair.large),
    ceres: time(whole("ceres"), 9),
    largeCeres: time(whole("ceres", 10), 3),
    mercury: time(whole("mercury"), 5),
    porkchop: time(plot, 7),
    slsqp: time(leg(50, "slsqp"), 1),
  };
}

const host = await serve();
const browser = await chromium.launch(await browserOptions());
/** @param {string} name */
const example = (name) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8"));
const missions = {
  leg: example("earth_mars_benchmark"),
  ceres: example("mars_ceres_10kw"),
  mercury: example("mercury_2007"),
};
/** @type {Record<string, number[]>[]} */
const rounds = [];
for (let round = 1; round <= ROUNDS; round++) {
  console.error(`Round ${round} of ${ROUNDS}`);
  const page = await browser.newPage();
  await page.goto(host.library);
  const engine = await page.evaluate(measureEngine, { library: host.library, missions, grid: GRID });
  await page.close();
  /** @type {Record<string, number[]>} */
  const pages = { ...(await measurePage(browser, host.site)), ...(await measureLayer(browser, host.site)) };
  // Both Workers count, so a cell's time is that of one core, like pykep's.
  const cell = (pages.wholePicture ?? []).map((ms) => (2 * ms) / 60 ** 2);
  rounds.push({ ...engine, ...measurePeer(GRID), ...pages, cell });
}
const version = browser.version();
await browser.close();
host.close();

/** @param {string} name */
const of = (name) => median(rounds.flatMap((round) => round[name] ?? []));
/** @type {(value: number, unit: string) => string} */
const shown = (value, unit) =>
  Number.isNaN(value) ? "not measured" : `${Number(value.toPrecision(3))}${unit}`;
/** @type {(name: string, base: string) => string} */
const against = (name, base) => `${shown(of(name), " ms")}, ${shown(of(name) / of(base), " times")}`;
console.log(`Chromium ${version}

| job | measured | target |
|---|---|---|
| 50-segment leg, conic SQP | ${shown(of("conic"), " ms")} | |
| the same by our \`slsqp\` path | ${against("slsqp", "conic")} | 200 times or more |
| the same by pykep with IPOPT | ${against("peerLeg", "conic")} | 50 times or more |
| 500 segments, conic SQP | ${against("large", "conic")} | 12 times or less |
| Earth-Mars-Ceres | ${shown(of("ceres"), " ms")} | 50 ms or less |
| the same in ten times the segments | ${against("largeCeres", "ceres")} | about 10 times |
| Mercury | ${shown(of("mercury"), " ms")} | 300 ms or less |
| ${GRID}x${GRID} porkchop | ${shown(of("porkchop"), " ms")} | |
| the same by pykep | ${against("peerPorkchop", "porkchop")} | 2 times or more |
| 60x60 low-thrust porkchop, first picture | ${shown(of("firstPicture"), " ms")} | 300 ms or less |
| the same, whole | ${shown(of("wholePicture"), " ms")} | 3000 ms or less |
| one of its cells | ${shown(of("cell"), " ms")} | |
| one such solve by pykep with IPOPT | ${against("peerCell", "cell")} | 50 times or more |
| first answer on screen | ${shown(of("firstAnswer"), " ms")} | 1000 ms or less |
| answers while dragging the marker | ${shown(of("dragRate"), " a second")} | 30 or more |`);
