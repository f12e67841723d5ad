// The dates and the spacecraft, to type or to slide.

import { scaleLinear, scaleLog } from "d3-scale";
import type { JSX } from "preact";
import { isoDate, parseNumber } from "../format.ts";
import { fault } from "../state/answers.ts";
import { CRAFT_KEYS, type Craft, PRESETS, parseDays, parseShowableDate } from "../state/case.ts";
import { moveTo, setCraft, trip } from "../state/store.ts";
import { Field } from "../ui/Field.tsx";
import { Term } from "../ui/Term.tsx";
import type { TermName } from "../ui/terms.ts";

interface Dial {
  name: string;
  unit: string;
  term: TermName;
  /** The field of the mission file, by which the engine names a fault. */
  field: string;
  /** The values at which the slider stops. Any other can be typed. */
  stops: number[];
}

/** Round numbers that are nearly evenly spaced by ratio. */
function byRatio(low: number, high: number): number[] {
  const scale = scaleLog([low, high], [0, 400]);
  const round = (value: number): number => Number(value.toPrecision(2));
  return [...new Set(Array.from({ length: 401 }, (_, stop) => round(scale.invert(stop))))];
}

const DIALS: Record<keyof Craft, Dial> = {
  mass: { name: "Mass", unit: "kg", term: "mass", field: "spacecraft.mass_kg", stops: byRatio(100, 100_000) },
  thrust: {
    name: "Thrust",
    unit: "N",
    term: "thrust",
    field: "spacecraft.propulsion.thrust_n",
    stops: byRatio(0.02, 50),
  },
  isp: {
    name: "Isp",
    unit: "s",
    term: "isp",
    field: "spacecraft.propulsion.isp_s",
    stops: byRatio(1000, 10_000),
  },
  vinf: {
    name: "Launch V∞",
    unit: "km/s",
    term: "launcher",
    field: "nodes[0].vinf_km_s.max",
    stops: scaleLinear([0, 12], [0, 1]).ticks(120),
  },
};

function errorOf(field: string): string | undefined {
  return fault.value?.field === field
    ? fault.value.message.replace(/^./, (first) => first.toUpperCase())
    : undefined;
}

export function Inputs(): JSX.Element {
  const at = trip.value;
  if (!at) return <p class="card inputs">Starting the engine…</p>;
  const preset = PRESETS.find(([, craft]) => CRAFT_KEYS.every((key) => craft[key] === at[key]));
  return (
    <section class="card inputs" aria-label="Dates and spacecraft">
      <Field
        name="Departure"
        value={isoDate(at.depart)}
        accept={(text) => {
          const depart = parseShowableDate(text);
          if (!depart) return "Write a date such as 2028-11-20, from 1000 to 2999";
          moveTo({ depart, days: at.days });
        }}
      />
      <Field
        name="Flight time"
        unit="days"
        value={String(at.days)}
        error={errorOf("nodes[1].date")}
        accept={(text) => {
          const days = parseDays(text, at.depart);
          if (!days) return "Write whole days, 1 or more, that end before the year 3000";
          moveTo({ depart: at.depart, days });
        }}
      />
      <label class="field preset">
        <span class="caption">Spacecraft</span>
        <select
          value={preset?.[0] ?? "Custom"}
          onChange={(event) => setCraft(PRESETS[event.currentTarget.selectedIndex]?.[1] ?? {})}
        >
          {PRESETS.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
          <option hidden>Custom</option>
        </select>
      </label>
      {CRAFT_KEYS.map((key) => (
        <Slider key={key} of={key} value={at[key]} />
      ))}
    </section>
  );
}

function Slider({ of, value }: { of: keyof Craft; value: number }): JSX.Element {
  const { name, unit, term, field, stops } = DIALS[of];
  const set = (chosen: number): void => setCraft({ [of]: chosen });
  const accept = (text: string): string | undefined => {
    const typed = parseNumber(text);
    if (typed === undefined) return "Write a number, such as 1500 or 0.5";
    set(typed);
  };
  return (
    <Field
      name={name}
      caption={<Term name={term}>{name}</Term>}
      unit={unit}
      value={String(value)}
      error={errorOf(field)}
      accept={accept}
    >
      <input
        type="range"
        aria-label={name}
        aria-valuetext={`${value} ${unit}`}
        max={stops.length - 1}
        value={Math.max(
          0,
          stops.findLastIndex((stop) => stop <= value),
        )}
        onInput={(event) => set(stops[event.currentTarget.valueAsNumber] ?? value)}
      />
    </Field>
  );
}
