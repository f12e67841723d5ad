// A view's examples.

import type { JSX } from "preact";

interface Props {
  label: string;
  /** The name of the file that is open. */
  name: unknown;
  examples: Map<string, { name?: string }>;
  /** What the choice before the examples is called, if there is one. Its key is `new`. */
  empty?: string;
  choose(key: string): void;
}

export function Library({ label, name, examples, empty, choose }: Props): JSX.Element {
  const onChoice = ({ currentTarget: menu }: { currentTarget: HTMLSelectElement }): void => {
    choose(menu.value);
    menu.value = "";
  };
  return (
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
  );
}
