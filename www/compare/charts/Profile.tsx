// Throttle and mass against time.

import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { pathThrough } from "../../charts/path.ts";
import { clamp, timeUnit, weight } from "../../format.ts";
import { elapsedShare } from "../../scene/time.ts";
import type { Size } from "../../ui/Canvas.tsx";
import { useGestures } from "../../ui/useGestures.ts";
import type { Answer } from "../state/answers.ts";

/** In pixels: the margins, and the gap between the two charts. */
const [LEFT, RIGHT, BELOW, GAP] = [58, 10, 20, 16];

export function Profile({ answer, size }: { answer: Answer; size: Size }): JSX.Element {
  const { trip, segments, two_impulses, low_thrust, flies } = answer;
  const [right, bottom] = [size.width - RIGHT, size.height - BELOW];
  const divide = 0.32 * bottom;
  const x = scaleLinear([0, 1], [LEFT, right]);
  const fullest = Math.max(1, ...segments.map((segment) => segment.throttle - 1e-6));
  const throttle = scaleLinear([0, fullest], [divide, 6]);
  const mass = scaleLinear([0, trip.mass], [bottom, divide + GAP]);

  const when = (jd = trip.depart): number => x((jd - trip.depart) / trip.days);
  const steps = segments.flatMap((segment, index) =>
    [segments[index - 1]?.end_jd_tdb, segment.end_jd_tdb].map((jd) => [when(jd), throttle(segment.throttle)]),
  );
  // The spirals lie outside these dates, so each shows as a step.
  const burning = [
    [LEFT, mass(trip.mass)],
    [LEFT, mass(trip.mass - (low_thrust.escape?.propellant_kg ?? 0))],
    ...segments.map((segment) => [when(segment.end_jd_tdb), mass(segment.end_mass_kg)]),
    [right, mass(low_thrust.final_mass_kg)],
  ];
  const rocket = (kind: string, index: 0 | 1): JSX.Element | null => {
    if (!two_impulses) return null;
    const { impulses, final_mass_kg } = two_impulses.burns;
    const drops = impulses.map(({ place, mass_kg }) => `H${when(place[0])}V${mass(mass_kg[index])}`);
    return (
      <g class={kind}>
        <path class="line" d={`M${LEFT},${mass(trip.mass)}${drops.join("")}H${right}`} />
        <circle class="dot" cx={right} cy={mass(final_mass_kg[index])} r={3.5} />
      </g>
    );
  };

  const [unit, unitName] = timeUnit(trip.days);
  const times = scaleLinear([0, trip.days / unit], [LEFT, right]);
  const seek = ([across]: [number, number]): void => {
    elapsedShare.value = clamp(x.invert(across), 0, 1);
  };
  return (
    <svg
      class="layer profile"
      role="img"
      aria-label="Throttle and mass against time"
      {...useGestures({ drag: seek, tap: seek })}
    >
      <g class="axis">
        {[0, fullest].map((level) => (
          <Rule key={level} y={throttle(level)} right={right} label={`${Math.round(100 * level)}%`} />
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
      {rocket("nuclear", 1)}
      {rocket("chemical", 0)}
      {flies && <circle class="dot electric" cx={right} cy={mass(low_thrust.final_mass_kg)} r={3.5} />}
      <line class="cursor" x1={x(elapsedShare.value)} x2={x(elapsedShare.value)} y1={2} y2={bottom} />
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
