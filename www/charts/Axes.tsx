// The rules and labels behind a small line chart.

import type { JSX } from "preact";

export interface Axis {
  /** From a value to its pixel. */
  at(value: number): number;
  ticks: number[];
  label?(value: number): string;
}

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const plain = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 6 });

/** `title` stands above the chart and names its y axis, and `below` names its x axis. */
export function Axes(props: { box: Box; x: Axis; y: Axis; title?: string; below?: string }): JSX.Element {
  const { box, x, y, title, below } = props;
  return (
    <g class="axis">
      {y.ticks.map((value) => (
        <g key={value} transform={`translate(0 ${y.at(value)})`}>
          <line class="rule" x1={box.left} x2={box.right} />
          <text x={box.left - 6} y={4} text-anchor="end">
            {(y.label ?? plain)(value)}
          </text>
        </g>
      ))}
      {x.ticks.map((value) => (
        <text
          key={value}
          x={x.at(value)}
          y={box.bottom + 16}
          text-anchor={x.at(value) > box.right - 10 ? "end" : "middle"}
        >
          {(x.label ?? plain)(value)}
        </text>
      ))}
      <text class="axis-title" x={box.left} y={box.top - 9}>
        {title}
      </text>
      <text x={(box.left + box.right) / 2} y={box.bottom + 32} text-anchor="middle">
        {below}
      </text>
    </g>
  );
}

/** Room for two charts: side by side, or on a narrow screen one above the other. */
export function twoBoxes(width: number, height: number): [Box, Box] {
  const box = (x: number, y: number, across: number, down: number): Box => ({
    left: x + 46,
    right: x + across - 8,
    top: y + 22,
    bottom: y + down - 36,
  });
  return width < 440 && height > 260
    ? [box(0, 0, width, height / 2), box(0, height / 2, width, height / 2)]
    : [box(0, 0, width / 2, height), box(width / 2, 0, width / 2, height)];
}
