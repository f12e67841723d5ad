// Turns a grid of values into contour lines and their labels.

import { contours } from "d3-contour";
import type { BallisticLayer } from "../../pkg/thrustline.js";
import type { Range } from "../calendar.ts";
import { clamp } from "../format.ts";

/** More bands show finer detail, but crowd their labels and are harder to tell apart. */
const BANDS = 9;
/** The colours end where this share of the cells is better. The rest is of no use to anyone. */
const USEFUL_SHARE = { cost: 0.6, mass: 0.9 };

/** Places are fractions of the plot, from its earliest departure and its earliest arrival. */
export type Place = [number, number];

export interface Contour {
  level: number;
  /** An SVG path round all that is better than the level. */
  path: string;
  /** Where a label could stand. */
  spots: Place[];
}

/** The Julian days that the porkchop shows. */
export interface View {
  depart: Range;
  arrive: Range;
}

export type Layer = BallisticLayer | "mass" | "gain";

export interface Grid {
  layer: Layer;
  view: View;
  /** How many departures, and how many arrivals. */
  grid: [number, number];
}

export interface ContourMap extends Grid {
  /** A row of departures for each arrival, with NaN where there is no trajectory. */
  values: Float32Array;
  /** The types of the Lambert arcs. */
  kinds?: Float32Array;
  /** An SVG path round all that has a value. */
  outline: string;
  /** From the worst to the best, which is the order to paint them in. */
  contours: Contour[];
}

/** Round levels that crowd towards the least value, where the choice is made. */
export function levelsOf(values: Float32Array, share: number): number[] {
  const stride = Math.ceil(values.length / 5000) | 1;
  const sample = values.filter((value, index) => index % stride === 0 && Number.isFinite(value)).sort();
  const least = values.filter(Number.isFinite).reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const most = sample[Math.floor(share * sample.length)];
  if (most === undefined || most <= least) return [];
  // The levels are spaced by equal ratios. The floor stops them from bunching at a least value near zero.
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

export function contourMap(values: Float32Array, shape: Grid): ContourMap {
  const isMass = shape.layer === "mass" || shape.layer === "gain";
  const costs = isMass ? values.map((value) => -value) : values;
  const levels = levelsOf(costs, USEFUL_SHARE[isMass ? "mass" : "cost"]).reverse();
  const { outline, lines } = traced(costs, shape.grid, levels);
  const map = { ...shape, values, outline };
  const labelled = lines.map(({ level, path, rings }) => ({
    level: isMass ? 0 - level : level,
    path,
    spots: spotsOn(rings).filter((spot) => valueAt(map, spot) !== undefined),
  }));
  return { ...map, contours: labelled };
}

/** Paths round all that has a cost, and round all that costs less than each of the falling `levels`. */
export function traced(
  costs: Float32Array,
  [columns, rows]: [number, number],
  levels: number[],
): { outline: string; lines: { level: number; path: string; rings: Place[][] }[] } {
  const tracer = contours().size([columns, rows]);
  const trace = (heights: number[], above: number): Place[][] =>
    tracer
      .contour(heights, above)
      .coordinates.flat()
      .map((ring) =>
        ring.map(([x = 0, y = 0]): Place => [(x - 0.5) / (columns - 1), (y - 0.5) / (rows - 1)]),
      );
  const pathOf = (lines: Place[][]): string =>
    lines.map((line) => `M${line.map(([x, y]) => `${x.toFixed(4)},${y.toFixed(4)}`).join("L")}Z`).join("");

  const [worst = 0, best = 0] = [levels[0], levels.at(-1)];
  const { savings, presence } = spread(costs, [columns, rows], worst + 5 * (worst - best) + 1e-3);
  const lines = levels.map((level) => {
    const rings = trace(savings, -level);
    return { level, path: pathOf(rings), rings };
  });
  return { outline: pathOf(trace(presence, 0.5)), lines };
}

/**
 * The library outlines what lies above a threshold, and needs finite values. So the costs become
 * savings, and run on one cell past their edge. `presence` is above a half where there is a value,
 * and leans towards the neighbours, which takes the steps out of that edge.
 */
function spread(
  costs: Float32Array,
  [columns, rows]: [number, number],
  ceiling: number,
): Record<"savings" | "presence", number[]> {
  const [savings, presence]: [number[], number[]] = [[], []];
  for (const [cell, own] of costs.entries()) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    let [sum, count] = [0, 0];
    for (let near = 0; near < 9; near++) {
      const [x, y] = [
        clamp(column + (near % 3) - 1, 0, columns - 1),
        clamp(row + Math.floor(near / 3) - 1, 0, rows - 1),
      ];
      const cost = costs[y * columns + x] ?? Number.NaN;
      if (Number.isNaN(cost)) continue;
      sum += cost;
      count += 1;
    }
    const isMissing = Number.isNaN(own);
    savings.push(-Math.min(isMissing ? (count ? sum / count : ceiling) : own, ceiling));
    presence.push(isMissing ? Math.min(count / 9, 0.49) : Math.max(count / 9, 0.51));
  }
  return { savings, presence };
}

/** Evenly spread places on the lines, clear of the plot's edges. */
function spotsOn(lines: Place[][]): Place[] {
  const inside = lines.flat().filter((place) => place.every((fraction) => Math.abs(fraction - 0.5) < 0.46));
  const stride = Math.ceil(inside.length / 60);
  return inside.filter((_, index) => index % stride === 0);
}

export function nearestCell({ grid: [columns, rows] }: Grid, [across, up]: Place): number {
  return Math.round(up * (rows - 1)) * columns + Math.round(across * (columns - 1));
}

/** The value at a place: between the four nearest cells, or at an edge that of the nearest. */
export function valueAt(map: Grid & { values: Float32Array }, [across, up]: Place): number | undefined {
  const [columns, rows] = map.grid;
  const [x, y] = [across * (columns - 1), up * (rows - 1)];
  if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return undefined;
  const [column, row] = [Math.min(Math.floor(x), columns - 2), Math.min(Math.floor(y), rows - 2)];
  const cell = (right: number, above: number): number =>
    map.values[(row + above) * columns + column + right] ?? Number.NaN;
  const along = (above: number): number => cell(0, above) + (x - column) * (cell(1, above) - cell(0, above));
  const value = along(0) + (y - row) * (along(1) - along(0));
  return [value, map.values[nearestCell(map, [across, up])]].find(Number.isFinite);
}
