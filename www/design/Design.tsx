// The Design view: a whole mission, optimized as it is edited.

import { signal } from "@preact/signals";
import type { ComponentType, JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { Tabs } from "../ui/Choice.tsx";
import { Editor } from "./Editor.tsx";
import { Events } from "./Events.tsx";
import { Flight } from "./Flight.tsx";
import { Verdict } from "./Outcome.tsx";
import { Plot } from "./Plot.tsx";
import { design, fault, isSolving } from "./solving.ts";
import { Timeline } from "./Timeline.tsx";

/** A tab of the result card, beside the result itself. */
export interface Study {
  label: string;
  Panel: ComponentType<{ mission: MissionFile }>;
}

const RESULT = "Result";
const tab = signal(RESULT);

interface Props {
  mission: MissionFile;
  studies: Study[];
  /** What a study has to say about the answer. */
  note: JSX.Element;
}

export function Design({ mission, studies, note }: Props): JSX.Element {
  const solved = design.value;
  const Panel = studies.find(({ label }) => label === tab.value)?.Panel;
  const isPlain = !Panel;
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
            options={[RESULT, ...studies.map(({ label }) => label)].map((label) => [label, label])}
            choose={(chosen) => {
              tab.value = chosen;
            }}
          />
        </div>
        {Panel && <Panel mission={mission} />}
        {isPlain && <Verdict note={note} />}
        {isPlain && solved && !fault.value && <Events solved={solved} />}
      </section>
      {isPlain && <Plot solved={solved} />}
    </main>
  );
}
