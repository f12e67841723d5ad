// What became of the transfer, beside what simpler theories say of it.

import type { ComponentChildren, JSX } from "preact";
import type { Estimate, SpiralPicture, TransferFile } from "../../pkg/thrustline.js";
import { digits, distance, duration, milliseconds } from "../format.ts";
import { offer } from "../ui/offer.tsx";
import { Table } from "../ui/Table.tsx";
import { Term } from "../ui/Term.tsx";
import { edit, fault, isSolving, picture, resume, stop } from "./transfer.ts";

interface Props {
  file: TransferFile;
  /** The name of the box for a field, and a way to bring that into view. */
  entryAt(field: string): [string, () => void] | undefined;
}

function Sentence({ file, entryAt }: Props): JSX.Element {
  const [shown, problem] = [picture.value?.of === file ? picture.value : undefined, fault.value];
  if (problem && !isSolving.value) {
    const [name, show] = entryAt(problem.field ?? "") ?? [];
    const message = problem.message.replaceAll("`", "");
    return (
      <>
        {name && show ? offer(name, show) : problem.field} {message}.
      </>
    );
  }
  const action = isSolving.value ? offer("Stop", stop) : offer("Resume", resume);
  if (!shown)
    return (
      <>
        {isSolving.value ? "Solving…" : "Stopped."} {action}
      </>
    );
  const { status, message, history = [], start, final_mass_kg, flight_days, revolutions } = shown.result;
  if (status === "stopped") {
    const miss = Math.hypot(...(history.at(-1)?.constraints ?? []));
    return (
      <>
        {isSolving.value ? "Solving: step" : "Stopped at step"} {history.length} has{" "}
        {final_mass_kg.toFixed(1)} kg, and misses the target by {digits(100 * miss)}%. {action}
      </>
    );
  }
  if (status === "infeasible") {
    const suggest = (): void => edit({ revolutions: undefined, flight_days: undefined });
    return (
      <>
        {message?.replaceAll("`", "")}{" "}
        {(file.revolutions ?? file.flight_days) !== undefined && offer("Use the suggested count", suggest)}
      </>
    );
  }
  return (
    <>
      Of {digits(start.mass_kg)} kg, <strong class="electric">{final_mass_kg.toFixed(1)} kg</strong> reach the
      target in {duration(flight_days)} and {revolutions.toFixed(1)} revolutions.{" "}
      {status === "feasible" && action}
    </>
  );
}

function factsOf({ result, stages }: SpiralPicture): string {
  const { status, check, solve_seconds: seconds, warnings = [] } = result;
  const time = seconds < 1 ? milliseconds(seconds) : `${digits(seconds)} s`;
  const size = `${stages.toLocaleString("en-US")} stages`;
  if (!check || status === "infeasible") return `${size}, ${time}.`;
  const how = status === "optimal" ? "optimized" : "found, but not fully optimized,";
  return `${size} ${how} in ${time}, and flown again to within ${distance(check.miss_km)}. ${warnings.join(" ")}`;
}

export function Summary(props: Props): JSX.Element {
  const shown = picture.value;
  const row = (name: ComponentChildren, way: Estimate, hue = ""): JSX.Element => (
    <tr class={hue}>
      <th scope="row">{name}</th>
      <td>{way.delta_v_km_s.toFixed(3)}</td>
      <td>{way.flight_days > 0 ? duration(way.flight_days) : "one burn"}</td>
      <td>{way.final_mass_kg.toFixed(1)}</td>
    </tr>
  );
  return (
    <section class="card result" aria-label="Result">
      <div class="outcome">
        <p class="sentence" aria-live={isSolving.value ? "off" : "polite"}>
          <Sentence {...props} />
        </p>
        <p class="aside">{shown?.of === props.file && factsOf(shown)}</p>
      </div>
      {shown && (
        <div class="answer">
          <Table
            label="Ways to make the transfer"
            columns={[["Transfer"], [<Term name="deltaV">Δv</Term>, "km/s"], ["Time"], ["Final mass", "kg"]]}
          >
            {shown.result.status !== "infeasible" && row("This spiral", shown.result, "electric")}
            {row(<Term name="edelbaum">Edelbaum</Term>, shown.result.estimates.edelbaum)}
            {row(<Term name="impulsiveTransfer">Impulses</Term>, shown.result.estimates.impulsive)}
          </Table>
        </div>
      )}
    </section>
  );
}
