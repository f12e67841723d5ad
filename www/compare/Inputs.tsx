// The dates and the spacecraft, to type or to slide.

import { scaleLinear, scaleLog } from "d3-scale";
import type { JSX } from "preact";
import { evaluate } from "../arithmetic.ts";
import { parseShowableDate } from "../calendar.ts";
import { errorOf } from "../engine/outcome.ts";
import { dateText } from "../format.ts";
import { Field } from "../ui/Field.tsx";
import { Term } from "../ui/Term.tsx";
import type { TermName } from "../ui/terms.ts";
import { Settings } from "./Settings.tsx";
import { fault } from "./state/answers.ts";
import { altitudesOf, CRAFT_KEYS, type Craft, PRESETS, parseDays, tickOf } from "./state/case.ts";
import { choose, moveTo, trip } from "./state/store.ts";

interface SliderField {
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

const SLIDERS: Record<keyof Craft, SliderField> = {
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

export function Inputs(): JSX.Element {
  const at = trip.value;
  if (!at) return <p class="card inputs">Starting the engine…</p>;
  const tick = tickOf(at);
  const preset = PRESETS.find(([, craft]) => CRAFT_KEYS.every((key) => craft[key] === at[key]));
  return (
    <section class={tick < 1 ? "card inputs timed" : "card inputs"} aria-label="Dates and spacecraft">
      <Field
        name="Departure"
        value={dateText(at.depart)}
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
        error={errorOf(fault.value, "nodes[1].date")}
        accept={(text) => {
          const days = parseDays(text, at.depart, tick);
          if (!days)
            return `Write ${tick < 1 ? "0.002 days" : "whole days, 1"} or more, that end before the year 3000`;
          moveTo({ depart: at.depart, days });
        }}
      />
      <label class="field preset">
        <span class="caption">Spacecraft</span>
        <select
          value={preset?.[0] ?? "Custom"}
          onChange={(event) => choose(PRESETS[event.currentTarget.selectedIndex]?.[1] ?? {})}
        >
          {PRESETS.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
          <option hidden>Custom</option>
        </select>
      </label>
      {CRAFT_KEYS.map((key) => (
        <Slider key={key} of={key} value={at[key]} idle={key === "vinf" && altitudesOf(at)[0] !== null} />
      ))}
      <Settings at={at} />
    </section>
  );
}

/** `idle` disables a value that has no effect on the current case. */
export function Slider({ of, value, idle }: { of: keyof Craft; value: number; idle: boolean }): JSX.Element {
  const { name, unit, term, field, stops } = SLIDERS[of];
  const set = (chosen: number): void => choose({ [of]: chosen });
  const accept = (text: string): string | undefined => {
    const typed = evaluate(text);
    if (typed === undefined) return "Write a number, such as 1500 or 0.5";
    set(typed);
  };
  return (
    <Field
      name={name}
      caption={<Term name={term}>{name}</Term>}
      unit={unit}
      value={String(value)}
      error={errorOf(fault.value, field)}
      accept={accept}
      disabled={idle}
    >
      <input
        type="range"
        disabled={idle}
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
