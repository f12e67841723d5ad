// Solves the paper's spirals in Chromium, and by HDDP alone natively, and prints a table.

import { chromium } from "@playwright/test";
import { serve } from "../scripts/serve.js";
import { browserOptions } from "../scripts/setup.js";
import { example, inBrowser, natively } from "./engine.js";

const TARGETS = {
  gto_geo_quick: "about 1 s",
  gto_geo: "10 s",
  gto_geo_j2: "",
  gto_geo_j2_moon: "30 s",
  gto_geo_1000: "120 s and 400 MB",
};

/** Runs in the page, and returns the frames a second while the arrow keys turn the spiral. */
async function turnSpiral() {
  const [surface, start] = [document.querySelector(".flight [tabindex]"), performance.now()];
  for (let frame = 0; frame < 60; frame++) {
    surface?.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await new Promise(requestAnimationFrame);
  }
  return 60_000 / (performance.now() - start);
}

const host = await serve();
const browser = await chromium.launch(await browserOptions());
console.log(
  "| job | final mass | miss | iterations | time | memory | target |\n|---|---|---|---|---|---|---|",
);

/** @type {(name: string, measured: { times: number[], megabytes?: number, result: Partial<import("../pkg/index.js").Spiral> }, target: string) => void} */
function report(
  name,
  { times: [ms = 0], megabytes, result: { final_mass_kg = 0, check, iterations } },
  target,
) {
  const [miss, memory] = [
    (1000 * (check?.miss_km ?? Number.NaN)).toFixed(2),
    megabytes ? `${Math.round(megabytes)} MB` : "",
  ];
  console.log(
    `| ${name} | ${final_mass_kg.toFixed(2)} kg | ${miss} m | ${iterations} | ${(ms / 1000).toPrecision(3)} s | ${memory} | ${target} |`,
  );
}

/** @type {(input: object) => import("./engine.js").Job} */
const once = (input) => ({ call: "solve", input, samples: 1 });
for (const [name, target] of Object.entries(TARGETS))
  report(`\`${name}\``, await inBrowser(browser, host.library, once(example(`spirals/${name}`))), target);
const alone = once({ ...example("spirals/gto_geo"), solver: { method: "hddp" } });
report("`gto_geo` by HDDP alone", await inBrowser(browser, host.library, alone), "");
report("the same, natively", natively(alone), "324 s");

const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.goto(
  `${host.site}#${new URLSearchParams({ spiral: JSON.stringify(example("spirals/gto_geo_1000")) })}`,
);
await page.getByText("flown again").waitFor({ timeout: 600_000 });
console.log(
  `\nThe page turns 100,050 stages at ${Math.round(await page.evaluate(turnSpiral))} frames a second.`,
);
await browser.close();
host.close();
