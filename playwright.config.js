import { defineConfig } from "@playwright/test";
import { browserOptions } from "./scripts/setup.js";

export default defineConfig({
  testDir: "tests/browser",
  reporter: "list",
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: { viewport: { width: 1366, height: 768 }, launchOptions: await browserOptions() },
});
