// Words that explain themselves on hover, touch and focus.

import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { clamp } from "../format.ts";
import { TERMS, type TermName } from "./terms.ts";

/** Of an explanation, in pixels: a readable line that still fits a phone. */
const WIDTH = 290;
const shown = signal<{ name: TermName; beside: DOMRect }>();

function hide(): void {
  shown.value = undefined;
}

/** Attributes that make any focusable element explain a term. */
export function explains(name: TermName): Record<string, unknown> {
  const show = (event: Event): void => {
    shown.value = { name, beside: (event.currentTarget as Element).getBoundingClientRect() };
  };
  return {
    "aria-description": TERMS[name],
    onMouseEnter: show,
    onFocus: show,
    onMouseLeave: hide,
    onBlur: hide,
    onKeyDown: (event: KeyboardEvent) => event.key === "Escape" && hide(),
  };
}

export function Term({ name, children }: { name: TermName; children: ComponentChildren }): JSX.Element {
  return (
    <button type="button" class="term" {...explains(name)}>
      {children}
    </button>
  );
}

export function Explanation(): JSX.Element | null {
  if (!shown.value) return null;
  const { name, beside } = shown.value;
  const above = beside.top > innerHeight / 2;
  const style = {
    width: `${WIDTH}px`,
    left: `${scrollX + clamp(beside.left, 8, innerWidth - WIDTH - 8)}px`,
    top: `${scrollY + (above ? beside.top - 6 : beside.bottom + 6)}px`,
    translate: above ? "0 -100%" : "none",
  };
  return (
    <div class="popup" role="tooltip" style={style}>
      {TERMS[name]}
    </div>
  );
}
