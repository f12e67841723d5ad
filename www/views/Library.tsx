// A view's examples, and the way to open a file.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { openFile } from "../state/files.ts";
import { IconButton } from "../ui/Icon.tsx";

interface Props {
  label: string;
  /** Of what is open. */
  name: unknown;
  examples: Map<string, { name?: string }>;
  /** What the choice before the examples is called, if there is one. Its key is `new`. */
  empty?: string;
  choose(key: string): void;
}

export function Library({ label, name, examples, empty, choose }: Props): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const onChoice = ({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void => {
    choose(menu.value);
    menu.value = "";
  };
  const onFile = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.[0]) void openFile(input.files[0]);
    input.value = "";
  };
  return (
    <>
      <select class="body-menu examples" aria-label={label} value="" onChange={onChoice}>
        <option value="" hidden>
          {String(name ?? label)}
        </option>
        {empty && <option value="new">{empty}</option>}
        <optgroup label="Examples">
          {[...examples].map(([key, example]) => (
            <option key={key} value={key}>
              {example.name}
            </option>
          ))}
        </optgroup>
      </select>
      <IconButton icon="open" label="Open" written onClick={() => picker.current?.click()} />
      <input type="file" accept=".json,application/json" hidden ref={picker} onChange={onFile} />
    </>
  );
}
