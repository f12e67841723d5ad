// The engine by itself: in Chromium, on two Workers, and natively.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";

/** @typedef {import("../pkg/index.js").Mission} Mission */
/** @typedef {{ call: "solve" | "porkchop", input: object, samples: number, batch?: number }} Job */

/** Opening or closing a page keeps the browser's other processes busy for about this long. */
const SETTLE_MS = 1500;

/** @param {string} name */
export const example = (name) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8"));

/**
 * Runs in the browser, and returns the milliseconds of a call in each sample. The clock ticks in
 * tenths of a millisecond, so short jobs are timed in batches. WebAssembly never gives memory
 * back, so its size at the end is the peak.
 * @param {Job & { library: string }} job
 */
async function timeCalls({ library, call, input, samples, batch = 1 }) {
  /** @type {{ init(): Promise<void> } & Record<Job["call"], (input: object) => Partial<import("../pkg/index.js").Spiral>>} */
  const engine = await import(library);
  await engine.init();
  /** @type {typeof import("../pkg/thrustline.js")} */
  const bindings = await import(new URL("thrustline.js", library).href);
  /** @type {ReturnType<typeof engine.solve>} */
  let last = {};
  const times = Array.from({ length: samples }, () => {
    const start = performance.now();
    for (let done = 0; done < batch; done++) last = engine[call](input);
    return (performance.now() - start) / batch;
  });
  const { status = "optimal", final_mass_kg, check, iterations } = last;
  if (status !== "optimal") throw new Error(`A benchmark's solve ended ${status}.`);
  const { memory } = await bindings.default({ module_or_path: "" });
  return { times, megabytes: memory.buffer.byteLength / 1e6, result: { final_mass_kg, check, iterations } };
}

/**
 * Each job has a page of its own. The first third of its samples let the browser compile the hot code.
 * @param {import("@playwright/test").Browser} browser
 * @param {string} library
 * @param {Job} job
 */
export async function inBrowser(browser, library, job) {
  const page = await browser.newPage();
  await page.goto(library);
  await pause(SETTLE_MS);
  const { times, ...rest } = await page.evaluate(timeCalls, { ...job, library });
  await page.close();
  await pause(SETTLE_MS / 3);
  return { times: times.slice(times.length / 3), ...rest };
}

/**
 * @param {Job} job
 * @returns {{ times: number[], result: import("../pkg/index.js").Spiral }}
 */
export function natively({ input, samples, batch = 1 }) {
  const command = ["bench", "--quiet", "--locked", "--bench=native", "--", String(samples * batch)];
  return JSON.parse(
    execFileSync("cargo", command, { input: JSON.stringify(input), encoding: "utf8", maxBuffer: 1e8 }),
  );
}

/**
 * Runs in the browser. Two Workers take one departure at a time, and their start is not timed.
 * @param {{ library: string, spacecraft: Mission, side: number }} job
 */
async function timeGrid({ library, spacecraft, side }) {
  const script = `import { init, porkchop } from "${library}";
    await init();
    onmessage = ({ data }) => postMessage(porkchop(data).final_mass_kg);
    postMessage([]);`;
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  /** @type {(worker: Worker) => Promise<unknown>} */
  const reply = (worker) =>
    new Promise((resolve) => worker.addEventListener("message", resolve, { once: true }));
  const workers = [0, 1].map(() => new Worker(address, { type: "module" }));
  await Promise.all(workers.map(reply));
  const departures = Array.from({ length: side }, (_, k) => `JD ${2_459_639.5 + (245 * k) / (side - 1)}`);
  const start = performance.now();
  await Promise.all(
    workers.map(async (worker) => {
      for (let date = departures.pop(); date; date = departures.pop()) {
        worker.postMessage({
          from: "Earth",
          to: "Mars",
          depart: [date, date],
          days: [200, 500],
          grid: [1, side],
          spacecraft,
        });
        await reply(worker);
      }
    }),
  );
  return [performance.now() - start];
}

/**
 * A low-thrust porkchop of 100 by 100 cells.
 * @param {import("@playwright/test").Browser} browser
 * @param {string} library
 */
export async function measureGrid(browser, library) {
  const page = await browser.newPage();
  await page.goto(library);
  await pause(SETTLE_MS);
  const spacecraft = { ...example("earth_mars_2022"), legs: [{ segments: 30 }] };
  const times = await page.evaluate(timeGrid, { library, spacecraft, side: 100 });
  await page.close();
  return times;
}
