import type { JSX } from "preact";

/** A button that reads as part of a sentence. */
export const offer = (label: string, take: () => void): JSX.Element => (
  <button type="button" class="offer" onClick={take}>
    {label}
  </button>
);
