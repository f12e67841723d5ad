/** An SVG path of straight lines through points in pixels. */
export function pathThrough(points: number[][]): string {
  const tenths = (value = 0): number => Math.round(10 * value) / 10;
  return points
    .map((point, index) => `${index === 0 ? "M" : "L"}${tenths(point[0])},${tenths(point[1])}`)
    .join("");
}

/** The same with a break wherever a point is missing. */
export function brokenPath(points: (number[] | null)[]): string {
  return points
    .map((point, index) => (point ? pathThrough([point]).replace("M", points[index - 1] ? "L" : "M") : ""))
    .join("");
}
