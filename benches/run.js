// Measures the engine and the page in Chromium, beside pykep and the native build, and prints a table.

import { chromium } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { browserOptions } from "../scripts/setup.js";
import { run } from "../scripts/shell.js";
import { example, inBrowser, measureGrid, natively } from "./engine.js";
import { measureLayer, measureLongestTask, measurePage } from "./page.js";
import { measurePeer } from "./peer.js";

const GRID = 300;
const ROUNDS = 5;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** @type {(segments: number, method?: string) => object} */
const leg = (segments, method) => ({
  ...example("earth_mars_benchmark"),
  legs: [{ segments, revolutions: 0 }],
  solver: { method },
});
/** @type {(departures: number) => object} */
const plot = (departures) => ({
  from: "Earth",
  to: "Mars",
  depart: ["2022-05-01", "2022-12-31"],
  days: [100, 500],
  grid: [departures, GRID],
});
/** @type {(times: number) => object} Ten times the revolutions at a tenth of the thrust are the same flight in ten times the stages. */
const spiral = (times) => {
  const file = { ...example("spirals/gto_geo"), revolutions: 45 * times + 0.5 };
  file.spacecraft.propulsion.thrust_n = 2.5 / times;
  return file;
};
/** @type {import("../pkg/index.js").Mission} */
const ceres = example("mars_ceres_10kw");

/** @type {Record<string, import("./engine.js").Job>} */
const JOBS = {
  leg: { call: "solve", input: leg(50), samples: 48, batch: 20 },
  largeLeg: { call: "solve", input: leg(500), samples: 24, batch: 2 },
  slsqp: { call: "solve", input: leg(50, "slsqp"), samples: 1 },
  ceres: { call: "solve", input: ceres, samples: 24 },
  largeCeres: {
    call: "solve",
    input: { ...ceres, legs: ceres.legs?.map(({ segments = 0 }) => ({ segments: 10 * segments })) },
    samples: 6,
  },
  mercury: { call: "solve", input: example("mercury_2007"), samples: 24 },
  spiral: { call: "solve", input: spiral(1), samples: 4 },
  largeSpiral: { call: "solve", input: spiral(10), samples: 1 },
  smallPlot: { call: "porkchop", input: plot(GRID / 10), samples: 12, batch: 10 },
  plot: { call: "porkchop", input: plot(GRID), samples: 24 },
};
const NATIVE = ["leg", "ceres", "mercury", "spiral"];

run("cargo", ["bench", "--locked", "--bench=native", "--no-run"]);
const host = await serve();
const browser = await chromium.launch(await browserOptions());
/** @type {Record<string, number[]>[]} */
const rounds = [];
for (let round = 1; round <= ROUNDS; round++) {
  console.error(`Round ${round} of ${ROUNDS}`);
  /** @type {Record<string, number[]>} */
  const engine = {};
  for (const [name, job] of Object.entries(JOBS)) {
    const { times, megabytes } = await inBrowser(browser, host.library, job);
    [engine[name], engine[`${name} memory`]] = [times, [megabytes]];
    if (NATIVE.includes(name)) engine[`${name} natively`] = natively(job).times;
  }
  const peer = measurePeer(GRID);
  const [grid, task] = [
    await measureGrid(browser, host.library),
    await measureLongestTask(browser, host.site),
  ];
  /** @type {Record<string, number[]>} */
  const pages = { ...(await measurePage(browser, host.site)), ...(await measureLayer(browser, host.site)) };
  // Both Workers count, so a cell's time is that of one core, like pykep's.
  const cell = (pages.wholePicture ?? []).map((ms) => (2 * ms) / 60 ** 2);
  rounds.push({ ...engine, ...peer, ...pages, ...task, grid, cell });
}
const version = browser.version();
await browser.close();
host.close();

/** @param {string} name What a user meets on the whole. */
const typical = (name) => median(rounds.flatMap((round) => round[name] ?? []));
/** @param {string} name A shared core slows for seconds at a time, so each side of a ratio is its fastest round. */
const fastest = (name) => Math.min(...rounds.map((round) => median(round[name] ?? [])));
/** @type {(value: number, unit: string) => string} */
const shown = (value, unit) =>
  Number.isNaN(value) ? "not measured" : `${Number(value.toPrecision(3))}${unit}`;
/** @param {string} name */
const ms = (name) => shown(typical(name), " ms");
/** @type {(name: string, base: string) => string} */
const ratio = (name, base) => shown(fastest(name) / fastest(base), "");
/** @type {(name: string, base: string) => string} */
const against = (name, base) => `${shown(fastest(name), " ms")}, ${ratio(name, base)} times`;
/** @type {(name: string, base: string) => string} */
const growth = (name, base) => `${ratio(name, base)} and ${ratio(`${name} memory`, `${base} memory`)} times`;
const tasks = Object.keys(rounds[0] ?? {}).filter((name) => name.startsWith("task: "));
console.log(`Chromium ${version}

| job | measured | target |
|---|---|---|
| 50-segment leg | ${ms("leg")}, and ${shown(fastest("leg"), " ms")} in the fastest round | |
| the same by our \`slsqp\` path | ${against("slsqp", "leg")} | 200 times or more |
| the same by pykep with IPOPT | ${against("peerLeg", "leg")} | 150 times or more |
| Earth-Mars-Ceres | ${ms("ceres")} | 50 ms or less |
| Mercury | ${ms("mercury")} | 300 ms or less |
| a cell of a ${GRID}x${GRID} ballistic porkchop | ${shown((1e3 * fastest("plot")) / GRID ** 2, " µs")} | |
| the same by pykep | ${shown((1e3 * fastest("peerPorkchop")) / GRID ** 2, " µs")}, ${ratio("peerPorkchop", "plot")} times | 5 times or more |
| 100x100 low-thrust porkchop, two Workers | ${ms("grid")} | 3000 ms or less |
| the page's 60x60, first picture | ${ms("firstPicture")} | 300 ms or less |
| the same, whole | ${ms("wholePicture")} | 3000 ms or less |
| one of its cells by pykep with IPOPT | ${against("peerCell", "cell")} | 50 times or more |
| time against native: the leg, Ceres, Mercury, a spiral | ${NATIVE.map((name) => ratio(name, `${name} natively`)).join(", ")} times | 1.5 or less |
| time and memory for ten times the leg's segments | ${growth("largeLeg", "leg")} | 12 or less |
| the same for Ceres | ${growth("largeCeres", "ceres")} | 12 or less |
| the same for a spiral's stages | ${growth("largeSpiral", "spiral")} | 12 or less |
| the same for a porkchop's cells | ${growth("plot", "smallPlot")} | 12 or less |
| first answer on screen | ${ms("firstAnswer")} | 1000 ms or less |
| answers while dragging the marker | ${shown(typical("dragRate"), " a second")} | 30 or more |
${tasks.map((name) => `| the main thread's longest ${name} | ${typical(name) > 0 ? ms(name) : "under 50 ms"} | 50 ms or less |`).join("\n")}`);
