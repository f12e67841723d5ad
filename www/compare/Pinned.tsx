// The candidates that the user has kept, side by side.

import type { JSX } from "preact";
import { dateText, digits, duration } from "../format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Table } from "../ui/Table.tsx";
import { pinLetter } from "./charts/PorkchopNotes.tsx";
import type { Trip } from "./state/case.ts";
import { pinned } from "./state/panels.ts";
import { isSameTrip, openPin, pins, togglePin, trip } from "./state/store.ts";
import { deliveredKg } from "./Verdict.tsx";

export function PinButton({ of, written }: { of: Trip; written?: boolean }): JSX.Element {
  const isPinned = pins.value.some((pin) => isSameTrip(pin, of));
  const label = written ? "Pin" : `Pin ${dateText(of.depart)}`;
  return (
    <IconButton icon="pin" label={label} written={written} pressed={isPinned} onClick={() => togglePin(of)} />
  );
}

export function Pinned(): JSX.Element {
  const at = trip.value;
  if (pinned.value.length === 0) {
    return (
      <p class="empty">
        Pin a case to keep it here. Then change the dates, the spacecraft or the bodies, and pin another to
        compare.
      </p>
    );
  }
  const mass = (kind: string, kg?: number, km_s?: number): JSX.Element => (
    <td class={kind}>
      <strong>{kg === undefined ? "–" : `${digits(kg)} kg`}</strong>
      {km_s !== undefined && <small>{digits(km_s)} km/s</small>}
    </td>
  );
  return (
    <Table label="Pinned cases" columns={[["Case"], ["Chemical"], ["Nuclear"], ["Electric"], ["Unpin"]]}>
      {pinned.value.map(({ job: pin, outcome }, index) => {
        const { two_impulses, low_thrust } = outcome?.value ?? {};
        const [burns, slow] = [
          two_impulses?.burns,
          low_thrust?.status === "infeasible" ? undefined : low_thrust,
        ];
        const extras = [
          pin.ends === "orbits" ? "parking orbits" : pin.vinf > 0 && `V∞ ${pin.vinf} km/s`,
          pin.plant !== undefined && "less plant",
        ];
        return (
          <tr key={pinLetter(index)} aria-current={at && isSameTrip(at, pin)}>
            <th scope="row">
              <span class="pin">{pinLetter(index)}</span>{" "}
              <button type="button" class="offer" onClick={() => openPin(pin)}>
                {pin.from} to {pin.to}, {dateText(pin.depart)}
              </button>
              <small>
                {[duration(pin.days), `${digits(pin.mass)} kg`, `${pin.thrust} N`, `${pin.isp} s`, ...extras]
                  .filter(Boolean)
                  .join(", ")}
              </small>
            </th>
            {mass("chemical", burns?.final_mass_kg[0], burns?.delta_v_km_s)}
            {mass("nuclear", burns?.final_mass_kg[1], burns?.delta_v_km_s)}
            {mass("electric", slow && deliveredKg(slow), slow?.delta_v_km_s)}
            <td>
              <IconButton icon="close" label={`Unpin ${pinLetter(index)}`} onClick={() => togglePin(pin)} />
            </td>
          </tr>
        );
      })}
    </Table>
  );
}
