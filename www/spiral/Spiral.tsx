// The Spiral view: a transfer of many revolutions about one body, optimized as it is edited.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { TransferFile } from "../../pkg/thrustline.js";
import { SPIRALS } from "../examples.ts";
import { Control } from "../forms/Control.tsx";
import { Tabs } from "../ui/Choice.tsx";
import { Library } from "../ui/Library.tsx";
import { formOf, type Part } from "./forms.ts";
import { Plots } from "./Plots.tsx";
import { Summary } from "./Summary.tsx";
import { Trajectory } from "./Trajectory.tsx";
import { edit, fault, isSolving, openTransfer, transfer } from "./transfer.ts";

const PARTS: [Part, string][] = [
  ["orbits", "Orbits"],
  ["spacecraft", "Spacecraft and goal"],
  ["model", "Model"],
];
const part = signal<Part>("orbits");

export function Examples(): JSX.Element {
  return (
    <div class="route">
      <div class="group">
        <Library
          label="Transfer"
          name={transfer.value?.file.name}
          groups={{ Examples: SPIRALS }}
          choose={(example) => example && openTransfer(example)}
        />
      </div>
    </div>
  );
}

export function Spiral({ file }: { file: TransferFile }): JSX.Element {
  const model = { file, edit, fault: fault.value };
  const entryAt = (field: string): [string, () => void] | undefined => {
    for (const [name] of PARTS) {
      const entry = formOf(file, name)
        .flat()
        .find(({ path }) => path === field.replace(/\[\d+\]$/, ""));
      const show = (): void => {
        part.value = name;
      };
      if (entry) return [entry.name ?? entry.label, show];
    }
  };
  return (
    <main class={`spiral ${fault.value ? "stale" : ""}`} aria-busy={isSolving}>
      <section class="card editor" aria-label="Settings">
        <div class="card-head">
          <Tabs
            label="Part"
            value={part.value}
            options={PARTS}
            choose={(chosen) => {
              part.value = chosen;
            }}
          />
        </div>
        <div class="form" key={part.value}>
          {formOf(file, part.value).map((group) => (
            <div class="form" key={group[0]?.path}>
              {group.map((entry) => (
                <Control key={entry.path} entry={entry} model={model} />
              ))}
            </div>
          ))}
        </div>
      </section>
      <Trajectory />
      <Summary file={file} entryAt={entryAt} />
      <Plots />
    </main>
  );
}
