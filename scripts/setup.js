// Finds or installs what the build and the tests need, beyond Rust and Node.

import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, fail, isRoot, onPath, output, root, run } from "./shell.js";

export const WASM_TARGET = "wasm32-unknown-unknown";
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src"];

export function installPackages() {
  const installed = statSync(join(root, "node_modules/.package-lock.json"), { throwIfNoEntry: false });
  if (!installed || installed.mtimeMs < statSync(join(root, "package-lock.json")).mtimeMs) {
    run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
  }
}

export function installLinters() {
  for (const [command, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
    if (!output("cargo", [command, "--version"])) run("rustup", ["component", "add", component]);
  }
}

/** @param {string[]} packages */
function installWithApt(packages) {
  if (!isRoot || !onPath(["apt-get"])) return false;
  attempt("apt-get", ["update", "-qq"]);
  const install = ["install", "-y", "-qq", "--no-install-recommends", ...packages];
  return attempt("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
}

/** @typedef {{ cargo: string, flags: string[], env: Record<string, string> }} Toolchain */

/** @returns {Toolchain | undefined} */
function installedTarget() {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]);
  return libraries && existsSync(libraries) ? { cargo: "cargo", flags: [], env: {} } : undefined;
}

/**
 * Debian's Rust has no WebAssembly library, but it has the source to build one from.
 * @returns {Toolchain | undefined}
 */
function debianToolchain() {
  const files = output("dpkg", ["-L", ...DEBIAN_RUST])?.split("\n") ?? [];
  const [cargo, rustc] = ["cargo", "rustc"].map((name) =>
    files.find((file) => file.endsWith(`/bin/${name}`)),
  );
  if (!cargo || !rustc) return undefined;
  const bundled = join(dirname(output("rustc", ["--print", "target-libdir"]) ?? ""), "bin/rust-lld");
  const linker = existsSync(bundled) ? bundled : (onPath(["wasm-ld"]) ?? "rust-lld");
  return {
    cargo,
    flags: ["-Zbuild-std=std,panic_abort"],
    env: { RUSTC: rustc, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker },
  };
}

/** A way to compile Rust to WebAssembly. */
export function wasmToolchain() {
  if (!output("cargo", ["--version"])) fail("Rust is missing. Install it with rustup, then run this again.");
  return (
    installedTarget() ||
    debianToolchain() ||
    (attempt("rustup", ["target", "add", WASM_TARGET]) && installedTarget()) ||
    (installWithApt(DEBIAN_RUST) && debianToolchain()) ||
    fail(
      `Rust cannot compile to WebAssembly here. Run one of these, then try again:
  rustup target add ${WASM_TARGET}
  sudo apt-get install --no-install-recommends ${DEBIAN_RUST.join(" ")}`,
    )
  );
}

/** The path of Firefox: from the FIREFOX setting, the PATH or a new install. */
export function firefoxPath() {
  const find = () => process.env.FIREFOX || onPath(["firefox-esr", "firefox"]);
  return (
    find() ||
    (installWithApt(["firefox-esr"]) && find()) ||
    fail("Firefox was not found. Install it, or set FIREFOX to its path.")
  );
}

/** How Playwright should launch Chromium: from the CHROMIUM setting, the PATH or a new install. */
export async function browserOptions() {
  const { chromium } = await import("@playwright/test");
  const find = () =>
    process.env.CHROMIUM ||
    onPath(["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]) ||
    [chromium.executablePath()].find(existsSync);
  const executablePath =
    find() ||
    ((installWithApt(["chromium"]) || attempt("npx", ["playwright", "install", "chromium"])) && find()) ||
    fail("No browser was found. Install Chromium, or set CHROMIUM to the path of one.");
  // Chromium's sandbox refuses to start as root.
  return { executablePath, chromiumSandbox: !isRoot };
}
