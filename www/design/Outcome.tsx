// What became of the mission, in a sentence.

import type { JSX } from "preact";
import type { Solution } from "../../pkg/thrustline.js";
import { digits, distance, duration, milliseconds, radius } from "../format.ts";
import { offer } from "../ui/offer.tsx";
import { fieldName } from "./fieldNames.ts";
import { isDistance, mission, origin, selection, shiftDates } from "./mission.ts";
import { Offers } from "./Offers.tsx";
import { type Answer, costs, design, fault, isSolving, sketch, stop } from "./solving.ts";

/** The engine's words, with each field that they name as a way to get to it. */
export function Linked({ text }: { text: string }): JSX.Element {
  const link = (path: string): JSX.Element => {
    const [, list, index] = /^(nodes|legs|constraints)\[(\d+)\]/.exec(path) ?? [];
    const part =
      list === "nodes" || list === "legs"
        ? `${list}[${index}]`
        : path.startsWith("spacecraft")
          ? "spacecraft"
          : "objective";
    return offer(fieldName(path, mission.value), () => {
      selection.value = part;
    });
  };
  return (
    <>
      {text
        .split("`")
        .map((piece, index) =>
          index % 2 && /^(nodes|legs|constr|spacecraft|objective|solver)/.test(piece) ? link(piece) : piece,
        )}
    </>
  );
}

function Sentence(): JSX.Element {
  const [solved, iterate, problem] = [design.value, sketch.value?.iterate, fault.value];
  if ((mission.value?.nodes.length ?? 0) < 2) return <>Add a node to the timeline, to say where to go.</>;
  if (iterate) {
    return (
      <>
        {isSolving.value ? "Solving: an" : "An"} iterate
        {mission.value?.spacecraft && ` with ${digits(iterate.mass_kg)} kg,`} whose halves miss each other by{" "}
        {digits(100 * iterate.mismatch)}%.
      </>
    );
  }
  if (problem?.message.startsWith("is `orbit`, which needs"))
    return <>Give the orbit a size, a shape, an inclination or a distance.</>;
  if (problem)
    return (
      <Linked text={problem.field ? `Mend \`${problem.field}\`: ${problem.message}.` : problem.message} />
    );
  if (!solved) return <>Solving…</>;
  if (solved.result.status === "infeasible") return <Linked text={solved.result.message ?? ""} />;
  return <Achievement solved={solved} />;
}

function endOf({ of: { nodes }, backdrop: { orbits, centre } }: Answer): string {
  const [last, orbit] = [nodes.at(-1), orbits.find(({ node }) => node === nodes.length - 1)];
  if (!last || !orbit) return "the end";
  return isDistance(last) ? radius(orbit.distance_km, centre) : "the orbit";
}

/** The figure that the objective counts stands out. */
function Achievement({ solved }: { solved: Answer }): JSX.Element {
  const { result, of } = solved;
  const [first, last] = [result.events?.[0], result.events?.at(-1)];
  const target = last?.body ?? endOf(solved);
  const time = duration((last?.jd_tdb ?? 0) - (first?.jd_tdb ?? 0));
  const objective = of.objective ?? (of.spacecraft ? undefined : "min_delta_v");
  const figure = (text: string, isCounted: boolean): JSX.Element =>
    isCounted ? <strong class="electric">{text}</strong> : <span>{text}</span>;
  const speed = (km_s = 0): string => `${digits(km_s)}\u00a0km/s`;
  const deltaV = figure(speed(result.delta_v_km_s), objective === "min_delta_v");
  const isLaunchCounted = objective === "min_c3" || objective === "min_total_delta_v";
  const c3 = first?.c3_km2_s2 ?? 0;
  const launch = (isLaunchCounted || (!of.spacecraft && c3 > 0)) && (
    <>
      {" "}
      The launch has a C3 of {figure(`${digits(c3)}\u00a0km²/s²`, objective === "min_c3")}, and with it the
      total is {figure(speed(result.total_delta_v_km_s), objective === "min_total_delta_v")}.
    </>
  );
  if (!of.spacecraft) {
    return (
      <>
        It reaches {target} in {figure(time, objective === "min_time")}, for a Δv of {deltaV}.{launch}
      </>
    );
  }
  const mass = figure(
    `${result.final_mass_kg.toFixed(1)} kg`,
    !isLaunchCounted && objective !== "min_delta_v",
  );
  return (
    <>
      Of {digits(first?.mass_kg ?? 0)} kg, {mass} reach {target} in {time}, for {deltaV}.{launch}
    </>
  );
}

function factsOf(result: Solution): string {
  const { net_mass_kg, power_kw, isp_s, impact_kg_km2_s2, status, check } = result;
  const facts = [
    net_mass_kg !== undefined && `Net mass ${digits(net_mass_kg)} kg`,
    power_kw && `Best power ${digits(power_kw)} kW`,
    isp_s && `Best Isp ${digits(isp_s)} s`,
    impact_kg_km2_s2 && `Impact ${digits(impact_kg_km2_s2)} kg km²/s²`,
    status === "infeasible"
      ? `Gave up after ${milliseconds(result.solve_seconds)}`
      : `${status === "optimal" ? "Optimized" : "Found, but not fully optimized,"} in ${milliseconds(result.solve_seconds)}, and flown again to within ${distance(check?.miss_km ?? 0)}`,
  ];
  return `${facts.filter(Boolean).join(". ")}.`;
}

function Limits({ fields }: { fields: string[] }): JSX.Element {
  const worth = (field: string): string => {
    const { gain = null, unit, eased_days } = costs.value.find((cost) => cost.field === field) ?? {};
    if (gain === null) return "";
    return ` costs ${digits(gain)} ${unit}${eased_days ? ` for ${duration(eased_days)}` : ""}`;
  };
  return (
    <p class="aside limits">
      <Linked text={`At a limit: ${fields.map((field) => `\`${field}\`${worth(field)}`).join("; ")}.`} />
    </p>
  );
}

export function Verdict({ note }: { note?: JSX.Element }): JSX.Element {
  const solved = fault.value ? undefined : design.value;
  const isCurrent = solved?.of === mission.value && !isSolving.value;
  const start = (from?: string): void => {
    origin.value = from;
  };
  return (
    <div class="outcome">
      <p class="sentence" aria-live="polite">
        <Sentence /> {isSolving.value && sketch.value && offer("Stop", stop)}
      </p>
      {solved?.result.status === "infeasible" && isCurrent && <Offers refusal={solved} />}
      <p class="aside">{solved && factsOf(solved.result)}</p>
      {solved?.has_free_dates && note}
      {[...new Set(solved?.result.warnings)].map((warning) => (
        <p key={warning} class="aside warning">
          {warning}
        </p>
      ))}
      {solved?.result.active_limits && <Limits fields={solved.result.active_limits} />}
      <p class="aside offers">
        {origin.value
          ? offer("Start from nothing", () => start())
          : solved && offer("Start from this result", () => start(JSON.stringify(solved.result)))}
        {solved?.synodic_days &&
          offer("One synodic period later", () =>
            shiftDates(solved.synodic_days ?? 0, JSON.stringify(solved.result)),
          )}
      </p>
    </div>
  );
}
