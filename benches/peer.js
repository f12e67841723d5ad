// ESA's pykep on the same jobs. It installs itself under target/, where there is a Python for it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { attempt, output, root } from "../scripts/shell.js";

const HOME = join(root, "target/peer");
const PYTHON = join(HOME, "bin/python");

function install() {
  const requirements = ["-m", "pip", "install", "--quiet", "--requirement", "benches/peer/requirements.txt"];
  const ready =
    (existsSync(PYTHON) || attempt("python3", ["-m", "venv", HOME])) && attempt(PYTHON, requirements);
  if (!ready) console.error("pykep could not be installed, so its rows stay empty.");
  return ready;
}

const installed = install();

/**
 * Milliseconds of processor time.
 * @param {number} grid
 * @returns {Record<string, number[]>}
 */
export function measurePeer(grid) {
  if (!installed) return {};
  /** @type {(args: string, key: string) => number[]} */
  const ask = (args, key) => {
    const text = output(PYTHON, ["benches/peer/peer_pykep.py", ...args.split(" ")]);
    return text ? [1000 * JSON.parse(text)[key]] : [];
  };
  return {
    peerLeg: ask(
      "leg tests/reference/legs/earth_mars_benchmark.json --segments 50 --solver ipopt",
      "median_cpu_s",
    ),
    peerCell: ask(
      "leg tests/reference/legs/earth_mars_2022_350d_500mN.json --segments 30 --solver ipopt",
      "median_cpu_s",
    ),
    peerPorkchop: ask(`porkchop --size ${grid}`, "grid_cpu_s"),
  };
}
