// Formats all the Rust code. With `--check`, it only reports.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./shell.js";

// A macro declares the modules in src/constraints, and rustfmt does not look inside macros.
const constraints = readdirSync(join(root, "src"), { recursive: true })
  .map((file) => `src/${file}`)
  .filter((file) => /^src\/constraints\W.*\.rs$/.test(file));
run("cargo", ["fmt", "--all", ...process.argv.slice(2), "--", ...constraints]);
