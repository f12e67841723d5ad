// Throttle and mass against time.

import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import type { Delivery } from "../../pkg/thrustline.js";
import { clamp, digits, timeUnit } from "../format.ts";
import type { Answer } from "../state/answers.ts";
import { moment } from "../state/store.ts";
import type { Size } from "../ui/Canvas.tsx";
import { useGestures } from "../ui/useGestures.ts";
import { pathThrough } from "./path.ts";

const [LEFT, RIGHT, BELOW, GAP] = [58, 10, 20, 16];
const weight = (kg: number): string => (kg < 10_000 ? `${digits(kg)} kg` : `${digits(kg / 1000)} t`);

export function Profile({ answer, size }: { answer: Answer; size: Size }): JSX.Element {
  const { trip, segments, two_impulses, flies } = answer;
  const [right, bottom] = [size.width - RIGHT, size.height - BELOW];
  const divide = 0.32 * bottom;
  const x = scaleLinear([0, 1], [LEFT, right]);
  const throttle = scaleLinear([0, 1], [divide, 6]);
  const mass = scaleLinear([0, trip.mass], [bottom, divide + GAP]);

  const edge = (index: number): number => x(index / segments.length);
  const steps = segments.flatMap((segment, index) =>
    [index, index + 1].map((end) => [edge(end), throttle(segment.throttle)]),
  );
  const burning = [
    [LEFT, mass(trip.mass)],
    ...segments.map((segment, index) => [edge(index + 1), mass(segment.end_mass_kg)]),
  ];
  const twoBurns = ({ cruise_mass_kg, final_mass_kg }: Delivery): string =>
    `M${LEFT},${mass(trip.mass)}V${mass(cruise_mass_kg)}H${right}V${mass(final_mass_kg)}`;

  const [unit, unitName] = timeUnit(trip.days);
  const times = scaleLinear([0, trip.days / unit], [LEFT, right]);
  const seek = ([across]: [number, number]): void => {
    moment.value = clamp(x.invert(across), 0, 1);
  };
  return (
    <svg
      class="layer profile"
      role="img"
      aria-label="Throttle and mass against time"
      {...useGestures({ drag: seek, tap: seek })}
    >
      <g class="axis">
        {[0, 1].map((level) => (
          <Rule key={level} y={throttle(level)} right={right} label={`${100 * level}%`} />
        ))}
        {[0, 0.5, 1].map((share) => (
          <Rule
            key={share}
            y={mass(share * trip.mass)}
            right={right}
            label={share ? weight(share * trip.mass) : "0"}
          />
        ))}
        {times.ticks(Math.floor(size.width / 90)).map((time, index) => (
          <text
            key={time}
            x={times(time)}
            y={bottom + 16}
            text-anchor={index === 0 ? "start" : times(time) > right - 12 ? "end" : "middle"}
          >
            {index === 0 ? `0 ${unitName}` : time}
          </text>
        ))}
      </g>
      <g class={flies ? "electric" : "electric failed"}>
        <path class="area" d={pathThrough([[LEFT, divide], ...steps, [right, divide]])} />
        <path class="line" d={pathThrough(burning)} />
      </g>
      <path class="line nuclear" d={twoBurns(two_impulses.nuclear_thermal)} />
      <path class="line chemical" d={twoBurns(two_impulses.chemical)} />
      <circle class="dot nuclear" cx={right} cy={mass(two_impulses.nuclear_thermal.final_mass_kg)} r={3.5} />
      <circle class="dot chemical" cx={right} cy={mass(two_impulses.chemical.final_mass_kg)} r={3.5} />
      {flies && <circle class="dot electric" cx={right} cy={mass(answer.low_thrust.final_mass_kg)} r={3.5} />}
      <line class="cursor" x1={x(moment.value)} x2={x(moment.value)} y1={2} y2={bottom} />
    </svg>
  );
}

function Rule({ y, right, label }: { y: number; right: number; label: string }): JSX.Element {
  return (
    <g transform={`translate(0 ${y})`}>
      <line class="rule" x1={LEFT} x2={right} />
      <text x={LEFT - 7} y={4} text-anchor="end">
        {label}
      </text>
    </g>
  );
}
