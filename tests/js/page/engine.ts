// The real engine in this process, in place of Workers.

import { readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { vi } from "vitest";

/** Each edition gets its own copy of the bindings, as it would in a Worker. */
async function load(edition) {
  vi.resetModules();
  const { engine } = await import("../../../www/engine/api.ts");
  const { moduleOf } = await import("../../../www/engine/modules.ts");
  vi.stubGlobal("fetch", async (address) => new Response(readFileSync(`.${address}`)));
  await engine.ready(await moduleOf(edition), edition);
  vi.unstubAllGlobals();
  return engine;
}

const engines = { compare: await load("compare"), full: await load("full") };

/** Connections that answer on a later turn of the event loop, with a copy, until `isOpen` says no. */
export const inProcess = (isOpen) => (edition) => {
  let isClosed = false;
  const call =
    (name) =>
    async (...inputs) => {
      await nextTurn();
      if (isClosed || !isOpen()) return new Promise(() => {});
      return structuredClone(await engines[edition][name](...inputs));
    };
  return {
    engine: Object.fromEntries(Object.keys(engines[edition]).map((name) => [name, call(name)])),
    load: async () => {},
    onCrash() {},
    close() {
      isClosed = true;
    },
  };
};
