// The choices that fold away.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { evaluate } from "../arithmetic.ts";
import { errorOf } from "../engine/outcome.ts";
import { distance } from "../format.ts";
import { findBody } from "../state/bodies.ts";
import { Menu } from "../ui/Choice.tsx";
import { Field } from "../ui/Field.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { Term } from "../ui/Term.tsx";
import { METHOD_NAMES } from "./Methods.tsx";
import { fault } from "./state/answers.ts";
import { altitudesOf, type NumericOptions, type Trip } from "./state/case.ts";
import { choose } from "./state/store.ts";

interface NumberField {
  name: string;
  unit: string;
  /** The field by which the engine names a fault. */
  field?: string;
  /** What an empty box means, if it may be empty. */
  blank?: string;
  /** For what the engine does not check by itself. */
  refuse?(value: number): string | undefined;
}

const multiple = (value: number): string | undefined =>
  value >= 0.01 && value <= 100 ? undefined : "Write a multiple from 0.01 to 100";

const NUMBER_FIELDS: Record<keyof NumericOptions, NumberField> = {
  altitude1: { name: "Departure altitude", unit: "km", field: "nodes[0].parking_altitude_km", blank: "none" },
  altitude2: { name: "Arrival altitude", unit: "km", field: "nodes[1].parking_altitude_km", blank: "none" },
  chemical: { name: "Chemical Isp", unit: "s", field: "isps_s[0]" },
  nuclear: { name: "Nuclear Isp", unit: "s", field: "isps_s[1]" },
  plant: { name: "Power plant", unit: "kg/kW", field: "spacecraft.power_plant_kg_per_kw", blank: "ignored" },
  efficiency: { name: "Efficiency", unit: "", field: "spacecraft.propulsion.efficiency" },
  lower: { name: "Lower thrust", unit: "times", refuse: multiple },
  higher: { name: "Higher thrust", unit: "times", refuse: multiple },
  revolutions: { name: "Most revolutions", unit: "", field: "max_revolutions" },
  limit: { name: "Longest flight", unit: "days", field: "max_days", blank: "any" },
  segments: { name: "Segments", unit: "", field: "legs[0].segments", blank: "automatic" },
  steering: { name: "Steering points", unit: "", field: "solver.steering_points" },
};
const FIELDS = ["solver.method", ...Object.values(NUMBER_FIELDS).flatMap((box) => box.field ?? [])];

const isOpen = signal(false);

export function Settings({ at }: { at: Trip }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const faulty = FIELDS.find((field) => field === fault.value?.field);
  useEffect(() => {
    if (faulty) isOpen.value = true;
  }, [faulty]);
  const toggle = (): void => {
    isOpen.value = !isOpen.value;
    element.current?.querySelector("button")?.focus();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only catches Escape from the controls inside it
    <div class="more" ref={element} onKeyDown={(event) => event.key === "Escape" && isOpen.value && toggle()}>
      <IconButton icon="dials" label="More settings" pressed={isOpen.value} onClick={toggle}>
        <span class="label">More settings</span>
      </IconButton>
      {isOpen.value && <SettingsCard at={at} />}
    </div>
  );
}

function SettingsCard({ at }: { at: Trip }): JSX.Element {
  const [first, last] = altitudesOf(at);
  const box = (key: keyof NumericOptions): JSX.Element => <Box of={key} value={at[key]} />;
  const sphere = (name: string): string => {
    const km = findBody(name, at.own)?.sphere_of_influence_km;
    return `${name} ${km ? distance(km) : "unknown"}`;
  };
  return (
    <section class="card settings" aria-label="More settings">
      <h2>
        <Term name="ends">Ends</Term>
      </h2>
      <div class="field wide">
        <span class="caption">Fly between</span>
        <EndsMenu at={at} label="Fly between" />
      </div>
      {first !== null && <Box of="altitude1" value={first} />}
      {last !== null && <Box of="altitude2" value={last} />}
      <p class="aside">
        Spheres of influence: {sphere(at.from)}, {sphere(at.to)}.
      </p>
      <h2>
        <Term name="plant">Engines</Term>
      </h2>
      {box("chemical")}
      {box("nuclear")}
      {box("plant")}
      {box("efficiency")}
      <h2>
        <Term name="arcType">Two-impulse arcs</Term>
      </h2>
      <div class="field wide">
        <span class="caption">Type</span>
        <Menu
          label="Type of arc"
          value={at.way}
          options={[
            ["either", "Type I and type II"],
            ["short", "Type I: under half a turn"],
            ["long", "Type II: over half a turn"],
          ]}
          choose={(way) => choose({ way })}
        />
      </div>
      {box("revolutions")}
      {box("limit")}
      <h2>Low thrust</h2>
      <div class="field wide">
        <span class="caption">Method</span>
        <Menu
          label="Method"
          value={at.method}
          options={Object.entries(METHOD_NAMES) as [Trip["method"], string][]}
          choose={(method) => choose({ method })}
        />
        {errorOf(fault.value, "solver.method") && (
          <span class="problem" role="alert">
            {errorOf(fault.value, "solver.method")}
          </span>
        )}
      </div>
      {box("segments")}
      {box("steering")}
      <h2>Other thrusts in the Flight time panel</h2>
      {box("lower")}
      {box("higher")}
    </section>
  );
}

export function EndsMenu({ at, label }: { at: Trip; label: string }): JSX.Element {
  return (
    <Menu
      label={label}
      value={at.ends}
      options={[
        ["spheres", "Spheres of influence"],
        ["orbits", "Parking orbits"],
      ]}
      choose={(ends) => choose({ ends })}
    />
  );
}

function Box({ of, value }: { of: keyof NumericOptions; value?: number }): JSX.Element {
  const { name, unit, field, blank, refuse } = NUMBER_FIELDS[of];
  const accept = (text: string): string | undefined => {
    const typed = evaluate(text);
    const problem =
      typed === undefined ? (blank && !text.trim() ? undefined : "Write a number") : refuse?.(typed);
    if (!problem) choose({ [of]: typed });
    return problem;
  };
  return (
    <Field
      name={name}
      unit={unit}
      blank={blank}
      value={String(value ?? "")}
      error={errorOf(fault.value, field)}
      accept={accept}
    />
  );
}
