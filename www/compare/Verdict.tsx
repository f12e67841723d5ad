// The numbers side by side, and one sentence on what they mean.

import type { JSX } from "preact";
import type { Solution } from "../../pkg/thrustline.js";
import { arcType, dateText, degrees, digits, distance, duration } from "../format.ts";
import { Term } from "../ui/Term.tsx";
import { METHOD_NAMES } from "./Methods.tsx";
import { EndsMenu } from "./Settings.tsx";
import { type Answer, advice, many } from "./state/answers.ts";
import { altitudesOf } from "./state/case.ts";
import { choose, moveTo, show } from "./state/store.ts";

export const deliveredKg = (result: Solution): number => result.net_mass_kg ?? result.final_mass_kg;

interface Row {
  kind: string;
  name: string;
  isp: string;
  days: number;
  /** What flew, or else why nothing did. */
  flight: { km_s: number; kg: number; plantKg?: number } | string;
}

function rowsOf({ trip, two_impulses, low_thrust: slow, flies }: Answer): Row[] {
  const rocket = (kind: "chemical" | "nuclear", name: string, index: 0 | 1): Row => {
    const burns = two_impulses?.burns;
    const flight = burns
      ? { km_s: burns.delta_v_km_s, kg: burns.final_mass_kg[index] }
      : "No arc of the chosen kind";
    return { kind, name, isp: `${digits(trip[kind])} s`, days: trip.days, flight };
  };
  const kg = deliveredKg(slow);
  const electric: Row = {
    kind: "electric",
    name: "Electric",
    isp: trip.method === "spline" ? "variable" : `${digits(trip.isp)} s`,
    days: trip.days + (slow.escape?.days ?? 0) + (slow.capture?.days ?? 0),
    flight: flies
      ? { km_s: slow.delta_v_km_s, kg, plantKg: slow.final_mass_kg - Math.max(0, kg) }
      : `Misses ${trip.to} by ${distance(slow.check?.miss_km ?? 0)}`,
  };
  return [rocket("chemical", "Chemical", 0), rocket("nuclear", "Nuclear thermal", 1), electric];
}

export function Verdict({ answer }: { answer: Answer }): JSX.Element {
  const { trip, two_impulses, flies } = answer;
  const arc = two_impulses?.arc;
  const share = (kg = 0): { width: string } => ({ width: `${(100 * Math.max(0, kg)) / trip.mass}%` });
  return (
    <div class="answer">
      <p class="sentence" aria-live="polite">
        {flies ? <Meaning answer={answer} /> : <Remedy answer={answer} />}
      </p>
      <table>
        <thead>
          <tr>
            <th scope="col">Engine</th>
            <th scope="col" class="number wide-only">
              <Term name="isp">Isp</Term>
            </th>
            <th scope="col" class="number">
              <Term name="deltaV">Δv</Term>
            </th>
            <th scope="col" class="number wide-only">
              Time
            </th>
            <th scope="col" colSpan={2}>
              {trip.plant === undefined ? (
                <Term name="delivered">Mass delivered</Term>
              ) : (
                <Term name="plant">Less power plant</Term>
              )}
            </th>
          </tr>
        </thead>
        <tbody>
          {rowsOf(answer).map(({ kind, name, isp, days, flight }) => (
            <tr key={kind} class={kind}>
              <th scope="row">{name}</th>
              <td class="number wide-only">{isp}</td>
              {typeof flight === "string" ? (
                <td class="bar-cell missing" colSpan={4}>
                  {flight}
                </td>
              ) : (
                <>
                  <td class="number">{digits(flight.km_s)} km/s</td>
                  <td class="number wide-only">{duration(days)}</td>
                  <td class="bar-cell">
                    <div class="bar">
                      <div style={share(flight.kg)} />
                      <div class="plant" style={share(flight.plantKg)} />
                    </div>
                  </td>
                  <td class="number mass">{digits(flight.kg)} kg</td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="facts">
        <span>
          {arc && (
            <>
              <Term name="arcType">Type {arcType(arc.kind)}</Term>, <Term name="c3">C3</Term>{" "}
              {digits(arc.c3_km2_s2)} km²/s², <Term name="declination">declination</Term>{" "}
              {degrees(arc.declination_deg)}, arrival <Term name="vinf">V∞</Term>{" "}
              {digits(arc.arrival_vinf_km_s)} km/s
            </>
          )}
        </span>
        <ManyImpulses />
      </p>
      <Ends answer={answer} />
    </div>
  );
}

function ManyImpulses(): JSX.Element {
  const burns = many.value?.burns;
  return (
    <span>
      <button type="button" class="offer quiet" onClick={() => show({ chart: "primer" })}>
        Many impulses
      </button>{" "}
      <span class="slot">
        {burns ? `${digits(burns.delta_v_km_s)} km/s` : many.value === null ? "none found" : "…"}
      </span>
    </span>
  );
}

/** Says where the flight begins and ends. */
function Ends({ answer: { trip, low_thrust, flies } }: { answer: Answer }): JSX.Element {
  const altitudes = altitudesOf(trip);
  const spirals = [low_thrust.escape, low_thrust.capture].map((spiral, end) =>
    spiral && flies
      ? `${end ? "in" : "out"} ${duration(spiral.days)}, ${digits(spiral.propellant_kg)} kg`
      : "",
  );
  const places = [trip.from, trip.to].map((name, end) =>
    altitudes[end] === null ? `none at ${name}` : `${altitudes[end]} km`,
  );
  return (
    <p class="facts">
      <span>
        <Term name="ends">Between</Term> <EndsMenu at={trip} label="Ends" />
        {trip.ends === "orbits" && ` ${places.join(", ")}`}
      </span>
      <span>
        {spirals.some(Boolean)
          ? `Spiral ${spirals.filter(Boolean).join("; ")}`
          : `Arriving ${dateText(trip.depart + trip.days)}`}
      </span>
    </p>
  );
}

function Meaning({ answer: { trip, two_impulses, low_thrust } }: { answer: Answer }): JSX.Element {
  const kg = deliveredKg(low_thrust);
  if (kg <= 0)
    return (
      <>
        Low thrust reaches {trip.to}, but its power plant weighs more than all that arrives. Try less thrust,
        or a lower Isp.
      </>
    );
  const ratio = two_impulses && kg / two_impulses.burns.final_mass_kg[0];
  return (
    <>
      Of {digits(trip.mass)} kg, low thrust brings <strong class="electric">{digits(kg)} kg</strong>
      {trip.plant !== undefined && " besides its power plant"} to {trip.to}
      {ratio && `, ${against(ratio)} on the same dates`}.
    </>
  );
}

function against(ratio: number): string {
  if (ratio >= 100) return "where a chemical rocket delivers next to nothing";
  if (ratio >= 1.5) return `${ratio.toFixed(1)} times as much as a chemical rocket`;
  if (Math.abs(ratio - 1) < 0.01) return "about as much as a chemical rocket";
  return `${Math.round(100 * Math.abs(ratio - 1))}% ${ratio > 1 ? "more" : "less"} than a chemical rocket`;
}

function Remedy({ answer: { trip } }: { answer: Answer }): JSX.Element {
  const { thrust_n: thrust, flight_days: days } = advice.value ?? {};
  const offer = (label: string, take: () => void): JSX.Element => (
    <button type="button" class="offer" onClick={take}>
      {label}
    </button>
  );
  return (
    <>
      No low-thrust trajectory found at {trip.thrust} N in {duration(trip.days)}
      {trip.method !== "conic_sqp" && (
        <> by this method. Try {offer(METHOD_NAMES.conic_sqp, () => choose({ method: "conic_sqp" }))}</>
      )}
      .{" "}
      {(thrust || days) && (
        <>
          It needs about {thrust && offer(`${thrust} N`, () => choose({ thrust }))}
          {thrust && days && ", or "}
          {days && offer(duration(days), () => moveTo({ depart: trip.depart, days }))}.
        </>
      )}
      {advice.value && !thrust && !days && "Try dates in the bright part of the plot, or a higher Isp."}
    </>
  );
}
