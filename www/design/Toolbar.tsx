// Examples, files, and undo.

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { FLOWN, GTOP, MISSIONS } from "../examples.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Library } from "../ui/Library.tsx";
import { emptyMission, future, mission, openMission, past, redo, undo } from "./mission.ts";

function onKey(event: KeyboardEvent): void {
  const key =
    (event.ctrlKey || event.metaKey) &&
    !(event.target instanceof HTMLInputElement) &&
    event.key.toLowerCase();
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
}

export function Toolbar(): JSX.Element {
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  return (
    <div class="route">
      <div class="group">
        <Library
          label="Mission"
          name={mission.value?.name}
          groups={{ Examples: MISSIONS, "Flown missions": FLOWN, "ESA's GTOP benchmarks": GTOP }}
          empty="An empty mission"
          choose={(example) => openMission(example ?? emptyMission())}
        />
        <IconButton icon="undo" label="Undo" disabled={past.value.length === 0} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={future.value.length === 0} onClick={redo} />
      </div>
    </div>
  );
}
