// Installs what the arguments name, so that the tests can do other work meanwhile.

import { browserOptions, firefoxPath, installPackages } from "./setup.js";
import { runNamed } from "./shell.js";

await runNamed({ packages: installPackages, chromium: browserOptions, firefox: firefoxPath });
