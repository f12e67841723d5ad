// The nodes and the burns of a result, as a table.

import { Fragment, type JSX } from "preact";
import type { Design } from "../../pkg/thrustline.js";
import { dateText, degrees, digits, distance, duration, MINUTE, toTick } from "../format.ts";
import { Table } from "../ui/Table.tsx";
import { Term } from "../ui/Term.tsx";

export function Events({ solved: { result, backdrop } }: { solved: Design }): JSX.Element {
  const when = (jd: number): string => dateText(toTick(jd, backdrop.centre === "Sun" ? 1 : MINUTE));
  const row = (
    key: string,
    name: string,
    jd: number,
    kg: number,
    vinf: number | undefined,
    notes: unknown[],
  ): JSX.Element => (
    <Fragment key={key}>
      <tr>
        <th scope="row" class="wrapping">
          {name}
        </th>
        <td>{when(jd)}</td>
        <td>{kg.toFixed(1)}</td>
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
      columns={[["Event"], ["Date"], ["Mass", "kg"], [<Term name="vinf">V∞</Term>, "km/s"]]}
    >
      {result.events?.flatMap((event, index) => {
        const { declination_deg, altitude_km, turn_deg, stay_days, capture, escape: leaving, entry } = event;
        const notes = [
          declination_deg !== undefined && `declination ${degrees(declination_deg)}`,
          altitude_km !== undefined && `${distance(altitude_km)} up`,
          turn_deg !== undefined && `turns ${degrees(turn_deg)}`,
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
            event.body ?? `Node ${index + 1}`,
            event.jd_tdb,
            event.mass_kg,
            event.vinf_km_s,
            notes,
          ),
          ...burns.map((burn) =>
            row(`${index} ${burn.jd_tdb}`, "Burn", burn.jd_tdb, burn.mass_kg ?? 0, undefined, [
              `${digits(Math.hypot(...burn.dv_km_s))} km/s`,
            ]),
          ),
        ];
      })}
    </Table>
  );
}
