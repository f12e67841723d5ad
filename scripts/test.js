// Every check but the slow ones, or with `long` only those.
//
// The longest chain of steps runs from the engine to the browser, mostly on one core. The native
// steps yield to it, and fill the rest.

import { EVERYTHING, exampleNames, exampleProgram } from "./cargo.js";
import { installLinters, wasmToolchain } from "./setup.js";
import { runNamed } from "./shell.js";
import { runSteps } from "./steps.js";

/** @typedef {Record<string, import("./steps.js").Step>} Steps */

/** @type {(name: string, ...args: string[]) => string[]} */
const script = (name, ...args) => [process.execPath, `scripts/${name}.js`, ...args];

/** Compiling the crate in many pieces repays a small edit, but doubles the work of a whole build. */
const IN_ONE_PIECE = ["incremental=false", "codegen-units=1"].map(
  (setting) => `--config=profile.dev.package.thrustline.${setting}`,
);
const CARGO_TEST = ["cargo", "test", ...IN_ONE_PIECE, ...EVERYTHING, "--no-fail-fast"];
const DENY = ["--", "--deny=warnings"];

/** @type {(...browsers: string[]) => Steps} */
const preparation = (...browsers) => ({
  packages: { commands: [script("install", "packages")] },
  browsers: { after: ["packages"], commands: [script("install", ...browsers)] },
  bindgen: { commands: [script("build", "bindgen")] },
  modules: { commands: [script("build", "modules")] },
  site: { after: ["packages", "bindgen", "modules"], commands: [script("build", "bindings", "site")] },
  "rust build": { yields: true, after: ["bindgen"], commands: [[...CARGO_TEST, "--no-run"]] },
});

/** @returns {Steps} */
const quick = () => ({
  ...preparation("chromium"),
  rustfmt: { commands: [script("rustfmt", "--check")] },
  biome: { after: ["packages"], commands: [["npx", "biome", "ci", "--error-on-warnings"]] },
  "rust tests": {
    yields: true,
    after: ["rust build"],
    commands: [CARGO_TEST],
  },
  examples: { after: ["rust build"], commands: exampleNames().map((name) => [exampleProgram(name)]) },
  clippy: {
    yields: true,
    after: ["rust build"],
    commands: [
      ["cargo", "clippy", ...EVERYTHING, "--all-targets", ...DENY],
      // Without the bindings, code that only they use is dead.
      ["cargo", "clippy", "--locked", "--workspace", ...DENY],
    ],
  },
  tsc: { after: ["site"], commands: [["npx", "tsc"]] },
  vitest: { after: ["site"], commands: [["npx", "vitest", "run"]] },
  playwright: { after: ["site", "browsers"], commands: [["npx", "playwright", "test"]] },
});

/** @returns {Steps} */
const long = () => ({
  ...preparation("chromium", "firefox"),
  "rust tests": {
    yields: true,
    after: ["rust build"],
    commands: [[...CARGO_TEST, "--tests", "--", "--ignored"]],
  },
  playwright: { after: ["site", "browsers"], env: { LONG: "1" }, commands: [["npx", "playwright", "test"]] },
});

// Before the rest, since rustup and apt each take one order at a time.
wasmToolchain();
installLinters();
await runNamed({ quick: () => runSteps(quick()), long: () => runSteps(long()) });
