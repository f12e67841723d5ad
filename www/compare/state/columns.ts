// The low-thrust porkchop arrives a column at a time. This orders the columns, and joins them.

/** The cells along each side of the grid. Each is a solve, so the time grows as its square. */
export const SIDE = 60;
/** The rows of a column in the rough pass, and how far apart its columns are. It trades detail for an early picture. */
const ROUGH = 8;

export interface ColumnJob {
  column: number;
  rows: number;
}

/** A rough pass over the plot, and then every column in full, in the order of a bisection. */
export function columnJobs(): { rough: ColumnJob[]; full: ColumnJob[] } {
  const all = Array.from({ length: SIDE }, (_, column) => column);
  const stride = (column: number): number => (column === 0 || column === SIDE - 1 ? SIDE : column & -column);
  return {
    rough: all.filter((column) => stride(column) >= ROUGH).map((column) => ({ column, rows: ROUGH })),
    full: all.sort((a, b) => stride(b) - stride(a)).map((column) => ({ column, rows: SIDE })),
  };
}

/** Between two values, or the nearer one if either is missing. */
function between(a = Number.NaN, b = Number.NaN, share = 0): number {
  return Number.isNaN(a + b) ? (share < 0.5 ? a : b) : a + share * (b - a);
}

/** A row of departures for each arrival. What is still to come is guessed from its neighbours. */
export function joined(columns: (Float32Array | undefined)[]): Float32Array {
  const at = (column: number, row: number): number => {
    const values = columns[column] ?? [];
    const place = (row * (values.length - 1)) / (SIDE - 1);
    return between(values[Math.floor(place)], values[Math.ceil(place)], place % 1);
  };
  const grid = new Float32Array(SIDE * SIDE);
  for (let column = 0; column < SIDE; column++) {
    const left = columns.findLastIndex((values, index) => values && index <= column);
    const right = columns.findIndex((values, index) => values && index >= column);
    for (let row = 0; row < SIDE; row++) {
      grid[row * SIDE + column] = between(
        at(left, row),
        at(right, row),
        (column - left) / (right - left || 1),
      );
    }
  }
  return grid;
}
