// Running other programs.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Ends the script with a message for the user.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * How every program is started.
 * @param {string} program
 * @param {Record<string, string>} [env]
 */
export const spawnOptions = (program, env) => ({
  cwd: root,
  env: { ...process.env, ...env },
  // On Windows these two are batch files.
  shell: process.platform === "win32" && ["npm", "npx"].includes(program),
});

/**
 * Runs a program in view of the user, and says whether it succeeded.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function attempt(program, args, env = {}) {
  return spawnSync(program, args, { ...spawnOptions(program, env), stdio: "inherit" }).status === 0;
}

/**
 * Runs a program, and ends the script if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(program, args, env = {}) {
  if (!attempt(program, args, env)) fail(`Failed: ${program} ${args.join(" ")}`);
}

/**
 * What a program prints, or nothing if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 */
export function output(program, args) {
  // Node's own limit is 1 MB, and the list of a Debian package's files can be longer.
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * The first of these programs that is on the PATH.
 * @param {string[]} names
 */
export function onPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * Does the tasks that the script's arguments name, or else all of them, in turn.
 * @param {Record<string, () => unknown>} tasks
 */
export async function runNamed(tasks) {
  const known = Object.keys(tasks);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : known) {
    await (tasks[name] ?? fail(`Unknown argument ${name}. Use any of: ${known.join(", ")}.`))();
  }
}

export const isRoot = process.getuid?.() === 0;
