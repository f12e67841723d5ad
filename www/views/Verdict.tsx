// The numbers side by side, and one sentence on what they mean.

import type { JSX } from "preact";
import { digits, duration, isoDate } from "../format.ts";
import { type Answer, advice } from "../state/answers.ts";
import { moveTo, setCraft } from "../state/store.ts";
import { Term } from "../ui/Term.tsx";

export function Verdict({ answer }: { answer: Answer }): JSX.Element {
  const { trip, two_impulses, low_thrust, flies } = answer;
  const { chemical, nuclear_thermal, delta_v_km_s } = two_impulses;
  const rows = [
    { kind: "chemical", name: "Chemical", ...chemical, delta_v_km_s, flies: true },
    { kind: "nuclear", name: "Nuclear thermal", ...nuclear_thermal, delta_v_km_s, flies: true },
    { kind: "electric", name: "Electric", isp_s: trip.isp, ...low_thrust, flies },
  ];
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
            <th scope="col" colSpan={2}>
              <Term name="delivered">Mass delivered</Term>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.kind} class={row.kind}>
              <th scope="row">{row.name}</th>
              <td class="number wide-only">{digits(row.isp_s)} s</td>
              <td class="number">{row.flies ? `${digits(row.delta_v_km_s)} km/s` : "–"}</td>
              <td class="bar-cell">
                {row.flies ? (
                  <div class="bar">
                    <div style={{ width: `${(100 * row.final_mass_kg) / trip.mass}%` }} />
                  </div>
                ) : (
                  `Misses ${trip.to} by ${distance(low_thrust.check?.miss_km ?? 0)}`
                )}
              </td>
              <td class="number mass">{row.flies ? `${digits(row.final_mass_kg)} kg` : "–"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="facts">
        <span>
          <Term name="orbitToOrbit">Orbit to orbit</Term> in {duration(trip.days)}, arriving{" "}
          {isoDate(trip.depart + trip.days)}
        </span>
        <span>
          Two impulses: <Term name="c3">C3</Term> {digits(two_impulses.c3_km2_s2)} km²/s², arrival{" "}
          <Term name="vinf">V∞</Term> {digits(two_impulses.arrival_vinf_km_s)} km/s
        </span>
      </p>
    </div>
  );
}

const distance = (km: number): string => (km < 1e6 ? `${digits(km)} km` : `${digits(km / 1e6)} million km`);

function Meaning({ answer: { trip, two_impulses, low_thrust } }: { answer: Answer }): JSX.Element {
  const ratio = low_thrust.final_mass_kg / two_impulses.chemical.final_mass_kg;
  let against = "about as much as a chemical rocket";
  if (ratio >= 100) against = "where a chemical rocket delivers next to nothing";
  else if (ratio >= 1.5) against = `${ratio.toFixed(1)} times as much as a chemical rocket`;
  else if (ratio >= 1.01) against = `${Math.round(100 * (ratio - 1))}% more than a chemical rocket`;
  else if (ratio <= 0.99) against = `${Math.round(100 * (1 - ratio))}% less than a chemical rocket`;
  return (
    <>
      Of {digits(trip.mass)} kg, low thrust brings{" "}
      <strong class="electric">{digits(low_thrust.final_mass_kg)} kg</strong> to {trip.to}, {against} on the
      same dates.
    </>
  );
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
      No low-thrust trajectory found at {trip.thrust} N in {duration(trip.days)}.{" "}
      {(thrust || days) && (
        <>
          It needs about {thrust && offer(`${thrust} N`, () => setCraft({ thrust }))}
          {thrust && days && ", or "}
          {days && offer(duration(days), () => moveTo({ depart: trip.depart, days }))}.
        </>
      )}
      {advice.value && !thrust && !days && "Try dates in the bright part of the plot, or a higher Isp."}
    </>
  );
}
