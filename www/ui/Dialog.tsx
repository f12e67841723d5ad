import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { IconButton } from "./Icon.tsx";

/** It opens as it is made, and Escape closes it. */
export function Dialog({
  title,
  close,
  children,
}: {
  title: string;
  close(): void;
  children: ComponentChildren;
}): JSX.Element {
  const [dialog, id] = [useRef<HTMLDialogElement>(null), useId()];
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog class="roomy" ref={dialog} aria-labelledby={id} onClose={close}>
      <div class="card">
        <div class="group">
          <h2 id={id}>{title}</h2>
          <IconButton icon="close" label="Close" onClick={() => dialog.current?.close()} />
        </div>
        {children}
      </div>
    </dialog>
  );
}

export const button = (label: string, act: () => void, look = ""): JSX.Element => (
  <button key={label} type="button" class={`button ${look}`} onClick={act}>
    {label}
  </button>
);
