#!/usr/bin/env node
// The `thrustline` command of the package: it serves the page on this computer.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { parseArgs } from "node:util";

const USUAL_PORT = 4173;
const USAGE = `Serves the Thrustline page.

Usage: thrustline [--port N] [--host ADDRESS]

  --port  ${USUAL_PORT} by default, or any free one if that is taken
  --host  127.0.0.1 by default. 0.0.0.0 lets other computers in`;

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".md": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

function fail(message: string): never {
  console.error(`error: ${message}`);
  process.exit(2);
}

function options(): { port?: string; host: string; help?: boolean } {
  try {
    const known = {
      port: { type: "string" },
      host: { type: "string", default: "127.0.0.1" },
      help: { type: "boolean", short: "h" },
    } as const;
    return parseArgs({ options: known }).values;
  } catch (cause) {
    return fail(`${(cause as Error).message}\n\n${USAGE}`);
  }
}

const { port, host, help } = options();
if (help) {
  console.log(USAGE);
  process.exit(0);
}
if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536))
  fail("--port must be a whole number from 0 to 65535");

// Only the files that are listed here can be asked for, so no path leads out of the site.
const site = new URL("../dist/", import.meta.url);
const files = new Set(
  readdirSync(site, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/")),
);

const server = createServer((request, response) => {
  const file = (request.url ?? "").replace(/\?.*/, "").slice(1) || "index.html";
  const type = files.has(file) ? TYPES[extname(file)] : undefined;
  response.writeHead(type ? 200 : 404, { "content-type": type ?? "text/plain", "cache-control": "no-cache" });
  response.end(type ? readFileSync(new URL(file, site)) : "Not found");
});
let mayMove = port === undefined;
server.on("error", (cause: NodeJS.ErrnoException) => {
  if (!mayMove || cause.code !== "EADDRINUSE") fail(`cannot serve the page: ${cause.message}`);
  mayMove = false;
  server.listen(0, host);
});
server.on("listening", () => {
  const name = host.includes(":") ? `[${host}]` : host.replace("0.0.0.0", "localhost");
  console.log(
    `Thrustline is at http://${name}:${(server.address() as AddressInfo).port}/ until you press Ctrl+C.`,
  );
});
server.listen(Number(port ?? USUAL_PORT), host);
