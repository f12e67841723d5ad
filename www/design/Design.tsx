// The Design view: a whole mission, optimized as it is edited.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { SearchPanel } from "../studies/SearchPanel.tsx";
import { SweepPanel } from "../studies/SweepPanel.tsx";
import { Tabs } from "../ui/Choice.tsx";
import { Editor } from "./Editor.tsx";
import { Events } from "./Events.tsx";
import { Flight } from "./Flight.tsx";
import { Verdict } from "./Outcome.tsx";
import { Plot } from "./Plot.tsx";
import { RacePanel } from "./RacePanel.tsx";
import { design, fault, isSolving } from "./solving.ts";
import { Timeline } from "./Timeline.tsx";

const tab = signal<"result" | "search" | "study" | "race">("result");

export function Design({ mission }: { mission: MissionFile }): JSX.Element {
  const [solved, isPlain] = [design.value, tab.value === "result"];
  return (
    <main class={`design ${fault.value ? "stale" : ""} ${isPlain ? "" : "studying"}`} aria-busy={isSolving}>
      <Timeline mission={mission} />
      <Editor mission={mission} />
      <Flight />
      <section class="card result" aria-label="Result">
        <div class="card-head">
          <Tabs
            label="Results"
            value={tab.value}
            options={[
              ["result", "Result"],
              ["search", "Search"],
              ["study", "Trade study"],
              ["race", "Race"],
            ]}
            choose={(chosen) => {
              tab.value = chosen;
            }}
          />
        </div>
        {tab.value === "search" && <SearchPanel mission={mission} />}
        {tab.value === "study" && <SweepPanel mission={mission} />}
        {tab.value === "race" && <RacePanel mission={mission} />}
        {isPlain && <Verdict />}
        {isPlain && solved && !fault.value && <Events solved={solved} />}
      </section>
      {isPlain && <Plot solved={solved} />}
    </main>
  );
}
