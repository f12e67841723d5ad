// Long columns of numbers, cut down to what a screen can show.

/** The least and the greatest, leaving out NaN. With nothing else, both are zero. */
export function extent(values: ArrayLike<number>): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let k = 0; k < values.length; k++) {
    const value = values[k] ?? Number.NaN;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The first point at or after a time, or else the last. */
export function indexAt(days: Float32Array, day: number): number {
  let [low, high] = [0, days.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((days[middle] ?? 0) < day) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first and the last of the points that cover a part of the flight. */
export function pointsOf(days: Float32Array, [from, to]: [number, number]): [number, number] {
  const totalDays = days.at(-1) ?? 0;
  return [Math.max(0, indexAt(days, from * totalDays) - 1), indexAt(days, to * totalDays)];
}

/**
 * The points that draw the same line as all of them: in each column of pixels, the lowest and
 * the highest. A null breaks the line, where a column begins or ends with no value.
 */
export function thinned(
  pixelOf: (index: number) => number,
  values: Float32Array,
  [first, last]: [number, number],
): (number | null)[] {
  const kept: (number | null)[] = [];
  for (let k = first; k <= last; ) {
    const [start, column] = [k, Math.floor(pixelOf(k))];
    let [low, high] = [-1, -1];
    do {
      const value = values[k] ?? Number.NaN;
      if (!Number.isNaN(value) && !(value >= (values[low] ?? Number.NaN))) low = k;
      if (!Number.isNaN(value) && !(value <= (values[high] ?? Number.NaN))) high = k;
      k++;
    } while (k <= last && pixelOf(k) < column + 1);
    if (Number.isNaN(values[start])) kept.push(null);
    if (low >= 0) kept.push(...new Set([Math.min(low, high), Math.max(low, high)]));
    if (Number.isNaN(values[k - 1])) kept.push(null);
  }
  return kept;
}
