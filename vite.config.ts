import { defineConfig } from "vitest/config";

export default defineConfig({
  root: "www",
  // Relative addresses let the site sit under any path.
  base: "./",
  build: { outDir: "../dist", emptyOutDir: true, license: { fileName: "licenses.md" } },
  worker: { format: "es" },
  test: { root: ".", include: ["tests/js/*.test.ts"] },
});
