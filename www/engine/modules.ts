// The engine's WebAssembly, compiled once for all the Workers.

import full from "../../pkg/thrustline_bg.wasm?url";
import compare from "./compare/compare_bg.wasm?url";

/** The first view's has only what that view calls, and so arrives sooner. */
export type Edition = "compare" | "full";

const compiled = new Map<string, Promise<WebAssembly.Module>>();

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  // Some hosts do not know the type, and streaming insists on it.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export function moduleOf(edition: Edition): Promise<WebAssembly.Module> {
  const address = { compare, full }[edition];
  const module = compiled.get(address) ?? compile(address);
  compiled.set(address, module);
  module.catch(() => compiled.delete(address));
  return module;
}
