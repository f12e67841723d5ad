// The least altitude that a flyby starts with.

import type { MissionFile, NodeFile } from "../../pkg/thrustline.js";
import { findBody } from "../state/bodies.ts";

/** A body of the user's own has none here. The result warns of a low flyby of it all the same. */
export function safeAltitude(body: unknown, mission?: MissionFile): { min: number } | undefined {
  const isOwn = mission?.bodies?.some(({ name }) => name === body);
  const min = isOwn ? undefined : findBody(String(body), [])?.safe_altitude_km;
  return typeof min === "number" ? { min } : undefined;
}

/** The altitude of a flyby that moves to another body. One that the user chose is kept. */
export function altitudeAt(body: unknown, node: NodeFile, mission: MissionFile): unknown {
  const isUsers =
    node.altitude_km !== undefined &&
    JSON.stringify(node.altitude_km) !== JSON.stringify(safeAltitude(node.body, mission));
  return isUsers ? node.altitude_km : safeAltitude(body, mission);
}
