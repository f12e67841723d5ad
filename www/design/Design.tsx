// The Design view: a whole mission, optimized as it is edited.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { Tabs } from "../ui/Choice.tsx";
import { Editor } from "./Editor.tsx";
import { Flight } from "./Flight.tsx";
import { Events, Verdict } from "./Outcome.tsx";
import { Plot } from "./Plot.tsx";
import { RacePanel } from "./RacePanel.tsx";
import { design, fault, isSolving } from "./solving.ts";
import { Timeline } from "./Timeline.tsx";

const tab = signal<"result" | "race">("result");

export function Design({ mission }: { mission: MissionFile }): JSX.Element {
  const [solved, isRacing] = [design.value, tab.value === "race"];
  return (
    <main class={`design ${fault.value ? "stale" : ""} ${isRacing ? "racing" : ""}`} aria-busy={isSolving}>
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
              ["race", "Coordinate race"],
            ]}
            choose={(chosen) => {
              tab.value = chosen;
            }}
          />
        </div>
        {isRacing ? <RacePanel mission={mission} /> : <Verdict />}
        {!isRacing && solved && !fault.value && <Events solved={solved} />}
      </section>
      {!isRacing && <Plot solved={solved} />}
    </main>
  );
}
