import type { ComponentChildren, JSX } from "preact";

interface Props {
  label: string;
  /** Each column's name, and its unit. The first column is text, and the rest are numbers. */
  columns: [ComponentChildren, string?][];
  children: ComponentChildren;
}

/** A table that scrolls within its card, under headings that stay. */
export function Table({ label, columns, children }: Props): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="data-table" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(([name, unit]) => (
              <th key={name} scope="col">
                {name}
                {unit && <small>{unit}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}
