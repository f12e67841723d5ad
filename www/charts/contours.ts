// Turns a grid of costs into contour lines and their labels. It runs in the Worker.

import { contours } from "d3-contour";
import type { LayerRequest } from "../../pkg/thrustline.js";

const BANDS = 9;
/** The colours end where this share of the cells is cheaper. The rest is of no use to anyone. */
const USEFUL_SHARE = 0.6;

/** Places are fractions of the plot, from its earliest departure and its earliest arrival. */
export type Place = [number, number];

export interface Contour {
  level: number;
  /** An SVG path round all that costs less than the level. */
  path: string;
  /** Where a label could stand. */
  spots: Place[];
}

export interface ContourMap {
  request: LayerRequest;
  values: Float32Array;
  /** From the dearest to the cheapest, which is the order to paint them in. */
  contours: Contour[];
}

/** Round levels that crowd towards the least value, where the choice is made. */
export function levelsOf(values: Float32Array): number[] {
  const stride = Math.ceil(values.length / 5000) | 1;
  const sample = values.filter((value, index) => index % stride === 0 && Number.isFinite(value)).sort();
  const least = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const most = sample[Math.floor(USEFUL_SHARE * sample.length)];
  if (most === undefined || most <= least) return [];
  // Equal ratios above a floor, which keeps a least value near zero from taking all the levels.
  const floor = 0.12 * (most - least);
  const rung = (band: number): number => least + floor * (((most - least) / floor + 1) ** (band / BANDS) - 1);
  const levels = Array.from({ length: BANDS }, (_, band) => {
    const gap = rung(band + 1) - rung(band);
    const decade = 10 ** Math.floor(Math.log10(gap));
    const step = decade * ([10, 5, 2].find((multiple) => multiple * decade <= 1.3 * gap) ?? 1);
    return Number((Math.round(rung(band + 1) / step) * step).toPrecision(10));
  });
  return [...new Set(levels)].filter((level) => level > least);
}

export function contourMap(values: Float32Array, request: LayerRequest): ContourMap {
  const [columns, rows] = request.grid;
  const levels = levelsOf(values).reverse();
  // The library outlines what lies above a threshold, and needs finite values to interpolate.
  const ceiling = 4 * (levels[0] ?? 0);
  const savings = Array.from(values, (value) => -Math.min(value, ceiling));
  const tracer = contours().size([columns, rows]);
  const traced = levels.map((level) => {
    const rings = tracer.contour(savings, -level).coordinates.flat();
    const lines = rings.map((ring) =>
      ring.map(([x = 0, y = 0]): Place => [(x - 0.5) / (columns - 1), (y - 0.5) / (rows - 1)]),
    );
    const path = lines
      .map((line) => `M${line.map(([x, y]) => `${x.toFixed(4)},${y.toFixed(4)}`).join("L")}Z`)
      .join("");
    return { level, path, spots: spotsOn(lines) };
  });
  return { request, values, contours: traced };
}

/** Evenly spread places on the lines, clear of the plot's edges. */
function spotsOn(lines: Place[][]): Place[] {
  const inside = lines.flat().filter((place) => place.every((fraction) => Math.abs(fraction - 0.5) < 0.46));
  const stride = Math.ceil(inside.length / 60);
  return inside.filter((_, index) => index % stride === 0);
}

/** The cost at a place, between the four nearest cells. */
export function valueAt({ request, values }: ContourMap, [across, up]: Place): number | undefined {
  const [columns, rows] = request.grid;
  const [x, y] = [across * (columns - 1), up * (rows - 1)];
  if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return undefined;
  const [column, row] = [Math.min(Math.floor(x), columns - 2), Math.min(Math.floor(y), rows - 2)];
  const cell = (right: number, above: number): number =>
    values[(row + above) * columns + column + right] ?? Number.NaN;
  const along = (above: number): number => cell(0, above) + (x - column) * (cell(1, above) - cell(0, above));
  const value = along(0) + (y - row) * (along(1) - along(0));
  return Number.isFinite(value) ? value : undefined;
}
