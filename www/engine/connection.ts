// Where the engine runs. The page gives it Workers, and a test may give it its own process.

import { type Remote, wrap } from "comlink";
import type { Engine } from "./api.ts";
import { type Edition, moduleOf } from "./modules.ts";
import EngineWorker from "./worker.ts?worker";

/** One instance of the engine. */
export interface Connection {
  engine: Remote<Engine>;
  /** Gives the instance its WebAssembly. It comes before any other call. */
  load(): Promise<void>;
  /** Sets what to do if the instance crashes outside a call. */
  onCrash(listener: () => void): void;
  close(): void;
}

export type Connect = (edition: Edition) => Connection;

export const connectToWorker: Connect = (edition) => {
  const worker = new EngineWorker();
  const engine = wrap<Engine>(worker);
  return {
    engine,
    load: () => moduleOf(edition).then((module) => engine.ready(module)),
    onCrash(listener) {
      worker.onerror = listener;
    },
    close: () => worker.terminate(),
  };
};
