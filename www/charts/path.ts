/** An SVG path of straight lines through points in pixels. */
export function pathThrough(points: number[][]): string {
  return points
    .map(([x = 0, y = 0], index) => `${index === 0 ? "M" : "L"}${x.toFixed(1)},${y.toFixed(1)}`)
    .join("");
}
