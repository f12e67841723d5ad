// What the lessons share.

import type { ComponentChildren, JSX } from "preact";

/** A number of the engine's, which changes with the case. */
export function Live({ children }: { children: ComponentChildren }): JSX.Element {
  return <strong class="live">{children || "…"}</strong>;
}

export function Card({
  label,
  look = "",
  children,
}: {
  label: string;
  look?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class={`card ${look}`} aria-label={label}>
      {children}
    </section>
  );
}
