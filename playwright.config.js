import { defineConfig } from "@playwright/test";
import { browserOptions } from "./scripts/setup.js";

export default defineConfig({
  testDir: "tests/browser",
  // The slow tests run only with LONG=1, and then alone.
  [process.env.LONG === "1" ? "grep" : "grepInvert"]: /@long/,
  reporter: "list",
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: { viewport: { width: 1366, height: 768 }, launchOptions: await browserOptions() },
});
