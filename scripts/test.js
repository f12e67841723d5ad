// Every check there is, the quickest first.

import { installLinters, installPackages } from "./setup.js";
import { run } from "./shell.js";

installPackages();
installLinters();
run("cargo", ["fmt", "--all", "--check"]);
run("npx", ["biome", "ci", "--error-on-warnings"]);
for (const features of [["--workspace", "--all-features"], []]) {
  run("cargo", ["clippy", "--locked", "--all-targets", ...features, "--", "--deny=warnings"]);
}
run("cargo", ["test", "--locked", "--all-features"]);
run(process.execPath, ["scripts/build.js"]);
run("npx", ["tsc"]);
run("npx", ["vitest", "run"]);
run("npx", ["playwright", "test"]);
