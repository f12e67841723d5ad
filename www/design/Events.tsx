// The nodes and the burns of a result, as a table.

import { Fragment, type JSX } from "preact";
import { dateText, degrees, digits, distance, duration, MINUTE, toTick } from "../format.ts";
import { Table } from "../ui/Table.tsx";
import { Term } from "../ui/Term.tsx";
import type { Answer } from "./solving.ts";

export function Events({ solved: { result, backdrop, of } }: { solved: Answer }): JSX.Element {
  const when = (jd: number): string => dateText(toTick(jd, backdrop.centre === "Sun" ? 1 : MINUTE));
  const row = (
    key: string,
    name: string,
    jd: number,
    [kg, km_s]: [number, number | undefined],
    vinf: number | undefined,
    notes: unknown[],
  ): JSX.Element => (
    <Fragment key={key}>
      <tr>
        <th scope="row" class="wrapping">
          {name}
        </th>
        <td>{when(jd)}</td>
        <td>{of.spacecraft ? kg.toFixed(1) : km_s?.toFixed(3)}</td>
        <td>{vinf?.toFixed(2)}</td>
      </tr>
      {notes.some(Boolean) && (
        <tr class="remark">
          <td colSpan={4}>
            <small>{notes.filter(Boolean).join(", ")}</small>
          </td>
        </tr>
      )}
    </Fragment>
  );
  return (
    <Table
      label="Events"
      columns={[
        ["Event"],
        ["Date"],
        of.spacecraft ? ["Mass", "kg"] : ["Δv", "km/s"],
        [<Term name="vinf">V∞</Term>, "km/s"],
      ]}
    >
      {result.events?.flatMap((event, index) => {
        const { declination_deg, altitude_km, turn_deg, stay_days, capture, escape: leaving, entry } = event;
        const flybyBurn = turn_deg === undefined ? undefined : event.delta_v_km_s;
        const spent = [flybyBurn, capture?.delta_v_km_s, leaving?.delta_v_km_s].filter(
          (km_s) => km_s !== undefined,
        );
        const notes = [
          event.c3_km2_s2 && `C3 ${digits(event.c3_km2_s2)} km²/s²`,
          declination_deg !== undefined && `declination ${degrees(declination_deg)}`,
          altitude_km !== undefined && `${distance(altitude_km)} up`,
          turn_deg !== undefined && `turns ${degrees(turn_deg)}`,
          flybyBurn !== undefined && `burn at periapsis ${digits(flybyBurn)} km/s`,
          capture && `capture ${digits(capture.delta_v_km_s)} km/s`,
          entry &&
            `enters at ${entry.relative_speed_km_s.toFixed(2)} km/s, ${degrees(entry.latitude_deg)} N, ${degrees(entry.longitude_deg)} E, heading ${degrees(entry.azimuth_deg)}, Sun ${degrees(entry.solar_phase_deg)} from the zenith`,
          stay_days > 0 && `stays ${duration(stay_days)}`,
          leaving && `escape ${digits(leaving.delta_v_km_s)} km/s`,
        ];
        const burns = result.legs[index]?.impulses.filter((burn) => !burn.days) ?? [];
        return [
          row(
            `nodes[${index}]`,
            event.body ?? (of.nodes[index]?.type === "orbit" ? "Orbit" : `Node ${index + 1}`),
            event.jd_tdb,
            [event.mass_kg, spent.length > 0 ? spent.reduce((sum, km_s) => sum + km_s) : undefined],
            event.vinf_km_s,
            notes,
          ),
          ...burns.map(({ jd_tdb, mass_kg = 0, dv_km_s }) => {
            const km_s = Math.hypot(...dv_km_s);
            const size = of.spacecraft && `${digits(km_s)} km/s`;
            return row(`${index} ${jd_tdb}`, "Burn", jd_tdb, [mass_kg, km_s], undefined, [size]);
          }),
        ];
      })}
    </Table>
  );
}
