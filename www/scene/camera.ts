// From places in the solar system to pixels, by a parallel projection.
//
// A few hundred points need no WebGL. As SVG they are sharp on a projector, take their colours
// from the theme, and work everywhere.

import { clamp } from "../format.ts";
import type { Size } from "../ui/Canvas.tsx";
import type { Pixel } from "../ui/useGestures.ts";

/** A Julian day, and a position in au. */
export type Point = [number, number, number, number];

export interface Camera {
  /** About the pole of the ecliptic, in radians. */
  turn: number;
  /** From 0, which looks down from the north, to a right angle, which is edge on. */
  tilt: number;
  zoom: number;
}

export const FROM_ABOVE: Camera = { turn: 0, tilt: 0, zoom: 1 };

/** From above, unless the plane through the centre and two places is too steep to be seen that way. */
export function facing([ax = 0, ay = 0, az = 0]: number[], [bx = 0, by = 0, bz = 0]: number[]): Camera {
  const [x, y, z] = [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
  const [tilt, away] = [Math.atan2(Math.hypot(x, y), Math.abs(z)), z < 0 ? 1 : -1];
  return tilt > 1 ? { turn: Math.atan2(away * x, away * y), tilt, zoom: 1 } : FROM_ABOVE;
}

/** The camera after a drag of some pixels. */
export const turned = ({ turn, tilt, zoom }: Camera, [dx, dy]: Pixel): Camera => ({
  turn: turn + dx / 150,
  tilt: clamp(tilt - dy / 150, 0, Math.PI / 2),
  zoom,
});

export const zoomedBy = (camera: Camera, factor: number): Camera => ({
  ...camera,
  zoom: clamp(camera.zoom * factor, 0.3, 100),
});

export interface Projection {
  at(point: Point): Pixel;
  pixelsPerAu: number;
}

/** Centres the Sun, and at a zoom of 1 just fits a sphere of `radius` au. */
export function projection(
  { turn, tilt, zoom }: Camera,
  { width, height }: Size,
  radius: number,
): Projection {
  const fit = Math.min(width / 2 - 24, (height / 2 - 14) / Math.max(Math.cos(tilt), 0.45));
  const pixelsPerAu = (zoom * fit) / radius;
  const [cos, sin, level, upright] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return {
    pixelsPerAu,
    at: ([, x, y, z]) => [
      width / 2 + pixelsPerAu * (x * cos - y * sin),
      height / 2 - pixelsPerAu * ((x * sin + y * cos) * level + z * upright),
    ],
  };
}

/** The place on a path at a date, on the straight line between its neighbours. */
export function placeAt(path: Point[], jd: number): Point {
  const next = path.findIndex((point) => point[0] >= jd);
  const after = path.at(next) ?? [jd, 0, 0, 0];
  const before = (next > 0 && path[next - 1]) || after;
  const share = after[0] > before[0] ? (jd - before[0]) / (after[0] - before[0]) : 0;
  const between = (axis: 1 | 2 | 3): number => before[axis] + share * (after[axis] - before[axis]);
  return [jd, between(1), between(2), between(3)];
}
