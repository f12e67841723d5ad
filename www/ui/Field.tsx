import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import { ambiguity } from "../format.ts";

interface Props {
  name: string;
  /** What stands above the box, if more than the name. */
  caption?: ComponentChildren;
  /** A box for a number has one, which may be empty. A box for text has none. */
  unit?: string;
  /** What an empty box means. */
  blank?: string;
  /** Shown as a tooltip, and read out as the description. */
  hint?: string;
  disabled?: boolean;
  value: string;
  /** Takes what was typed, or returns what is wrong with it. */
  accept(text: string): string | undefined;
  /** What the engine found wrong with the value. */
  error?: string;
  /** A slider for the same value. */
  children?: ComponentChildren;
}

/** A text box that keeps what was typed, with the reason beside it, until it is put right. */
export function Field(props: Props): JSX.Element {
  const { name, caption, unit, blank, hint, disabled, value, accept, error, children } = props;
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  useEffect(() => setDraft(undefined), [value]);
  const problem = draft?.problem ?? error;
  const problemId = useId();
  return (
    <div class={children ? "field with-slider" : "field"}>
      {caption !== "" && <span class="caption">{caption ?? name}</span>}
      <span class="entry">
        <input
          type="text"
          aria-label={unit ? `${name} in ${unit}` : name}
          aria-invalid={problem !== undefined}
          aria-describedby={problem && problemId}
          inputMode={unit === undefined ? "text" : "decimal"}
          placeholder={blank}
          title={hint}
          disabled={disabled}
          autocomplete="off"
          spellcheck={false}
          value={draft?.text ?? value}
          onInput={(event) => setDraft({ text: event.currentTarget.value })}
          onChange={({ currentTarget: { value: text } }) => {
            const problem = accept(text);
            setDraft(problem ? { text, problem: ambiguity(text) ?? problem } : undefined);
          }}
        />
        {unit && <span class="unit">{unit}</span>}
      </span>
      {children}
      {problem && (
        <span class="problem" id={problemId} role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}
