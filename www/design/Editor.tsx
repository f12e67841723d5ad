// The panel for the selected node or leg, the spacecraft, or the goal.

import type { JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { Control } from "../forms/Control.tsx";
import type { Entry } from "../forms/entry.ts";
import { variantsOf } from "../forms/schema.ts";
import { valueAt } from "../paths.ts";
import { Tabs } from "../ui/Choice.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { formModelOf } from "./formModel.ts";
import { constraintForm, formOf, newConstraint } from "./forms.ts";
import { edit, removeNode, selection } from "./mission.ts";

/** The node or the leg that was last selected, which keeps its tab while another is shown. */
let onTimeline = "nodes[0]";

export function Editor({ mission }: { mission: MissionFile }): JSX.Element {
  const part = selection.value;
  if (part.endsWith("]")) onTimeline = part;
  else if (!valueAt(mission, onTimeline)) onTimeline = "nodes[0]";
  const [index, isNode] = [Number(/\d+/.exec(onTimeline)), onTimeline.startsWith("nodes")];
  const controls = (entries: Entry[]): JSX.Element[] =>
    entries.map((entry) => <Control key={entry.path} entry={entry} model={formModelOf(mission)} />);
  const form = formOf(mission, part);
  const folded = form.filter((entry) => entry.isRare);
  return (
    <section class="card editor" aria-label="Settings">
      <div class="card-head">
        <Tabs
          label="Part"
          value={part}
          options={[
            [onTimeline, `${isNode ? "Node" : "Leg"} ${index + 1}`],
            ["spacecraft", "Spacecraft"],
            ["objective", "Goal and limits"],
          ]}
          choose={(chosen) => {
            selection.value = chosen;
          }}
        />
        {part === onTimeline && isNode && index > 0 && (
          <span class="pushed">
            <IconButton icon="close" label="Remove this node" onClick={() => removeNode(index)} />
          </span>
        )}
      </div>
      <div class="form" key={part}>
        {controls(form.filter((entry) => !entry.isRare))}
        {part === "objective" && <Constraints mission={mission} controls={controls} />}
        <details open={folded.some((entry) => valueAt(mission, entry.path) !== undefined) || undefined}>
          <summary>More</summary>
          <div class="form">{controls(folded)}</div>
        </details>
      </div>
    </section>
  );
}

function Constraints({
  mission,
  controls,
}: {
  mission: MissionFile;
  controls(entries: Entry[]): JSX.Element[];
}): JSX.Element {
  const all = mission.constraints ?? [];
  const kinds = variantsOf("ConstraintKind").filter(
    (kind) => mission.spacecraft || kind["x-keys"].every((key) => key.unit !== "kg"),
  );
  const add = ({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void => {
    edit({ constraints: [...all, newConstraint(mission, menu.value)] });
    menu.value = "";
  };
  return (
    <>
      {all.map((_, index) => (
        <div class="form limit" key={`constraints[${index}]`}>
          {controls(constraintForm(mission, index))}
          <IconButton
            icon="close"
            label={`Remove limit ${index + 1}`}
            onClick={() => edit({ constraints: all.toSpliced(index, 1) })}
          />
        </div>
      ))}
      <select class="full-row" aria-label="Add a limit" value="" onChange={add}>
        <option value="" hidden>
          Add a limit…
        </option>
        {kinds.map(({ const: type, title }) => (
          <option key={type} value={type}>
            {title}
          </option>
        ))}
      </select>
    </>
  );
}
