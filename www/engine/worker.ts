// The only place where the page meets the Rust engine.

import { expose } from "comlink";
import { init } from "../../pkg/index.js";
import type { LayerRequest, MissionFile, WindowRequest } from "../../pkg/thrustline.js";
import { advise, compare, launchWindow, porkchopLayer } from "../../pkg/thrustline.js";
import { contourMap } from "../charts/contours.ts";

/** What is wrong, and with which field of the request. It has no field if the engine is at fault. */
export interface Fault {
  field?: string;
  message: string;
}

export type Outcome<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault };

/** Bad input becomes a fault. Anything else is thrown on, and gets this Worker replaced. */
function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof Error && "field" in error && typeof error.field === "string")) throw error;
    return { fault: { field: error.field, message: error.message.slice(`${error.field}: `.length) } };
  }
}

const engine = {
  ready: init,
  launchWindow: (request: WindowRequest) => attempt(() => launchWindow(JSON.stringify(request))),
  compare: (mission: MissionFile) => attempt(() => compare(JSON.stringify(mission))),
  advise: (mission: MissionFile) => attempt(() => advise(JSON.stringify(mission))),
  porkchop: (request: LayerRequest) =>
    attempt(() => contourMap(porkchopLayer(JSON.stringify(request)), request)),
};

export type Engine = typeof engine;

expose(engine);
