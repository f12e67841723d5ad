// Examples, files, and undo.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { notice } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { EXAMPLES } from "./examples.ts";
import { emptyMission, future, mission, openMission, past, readMission, redo, undo } from "./mission.ts";

const MOST_BYTES = 20_000_000;

/** UTF-16 if it has that byte-order mark, UTF-8 if it is valid as that, or else Windows-1252. */
function decode(bytes: ArrayBuffer): string {
  const [first] = new Uint8Array(bytes);
  const encoding = first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function openFile(file: File): Promise<void> {
  const text = file.size > MOST_BYTES ? "" : decode(await file.arrayBuffer());
  const read = readMission(text);
  if (read) openMission(read.mission, read.isResult ? text : undefined);
  notice.value = read
    ? undefined
    : `${file.name} is not a mission or a result: those are JSON, of at most 20 MB.`;
}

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
  const picker = useRef<HTMLInputElement>(null);
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  const choose = ({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void => {
    openMission(EXAMPLES.get(menu.value) ?? emptyMission());
    menu.value = "";
  };
  const pick = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.[0]) void openFile(input.files[0]);
    input.value = "";
  };
  return (
    <div class="route">
      <div class="group">
        <select class="body-menu examples" aria-label="Mission" value="" onChange={choose}>
          <option value="" hidden>
            {String(mission.value?.name ?? "Mission")}
          </option>
          <option value="new">An empty mission</option>
          <optgroup label="Examples">
            {[...EXAMPLES].map(([key, { name }]) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </optgroup>
        </select>
        <IconButton icon="open" label="Open" written onClick={() => picker.current?.click()} />
        <input type="file" accept=".json,application/json" hidden ref={picker} onChange={pick} />
        <IconButton icon="undo" label="Undo" disabled={past.value.length === 0} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={future.value.length === 0} onClick={redo} />
      </div>
    </div>
  );
}
