import type { ComponentChildren, JSX } from "preact";
import { IconButton } from "./Icon.tsx";
import { type Gestures, type Pixel, useGestures } from "./useGestures.ts";

/** Two presses about double the scale. A smaller step is finer, and takes more presses. */
const ZOOM_STEP = 1.4;
const ZOOMS: Record<string, number> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };
const ARROWS: Record<string, Pixel> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props extends Gestures {
  /** Says what the arrow keys do. */
  label: string;
  cursor: "grab" | "crosshair";
  /** An arrow key, as a direction on the screen. Shift makes it ten times as long. */
  nudge(direction: Pixel): void;
  /** The keys zoom about no place in particular. */
  zoom?(factor: number, about?: Pixel): void;
  children: ComponentChildren;
}

export function ZoomButtons({ what, zoom }: { what: string; zoom(factor: number): void }): JSX.Element {
  return (
    <div class="group zoom">
      <IconButton icon="minus" label={`Zoom out of the ${what}`} onClick={() => zoom(1 / ZOOM_STEP)} />
      <IconButton icon="plus" label={`Zoom in on the ${what}`} onClick={() => zoom(ZOOM_STEP)} />
    </div>
  );
}

/** A picture that answers to the pointer, to touch and to the keyboard. */
export function Surface({ label, cursor, nudge, children, ...gestures }: Props): JSX.Element {
  const onKeyDown = (event: KeyboardEvent): void => {
    const [arrow, factor, stride] = [
      ARROWS[event.key],
      gestures.zoom && ZOOMS[event.key],
      event.shiftKey ? 10 : 1,
    ];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || factor)) return;
    event.preventDefault();
    if (arrow) nudge([stride * arrow[0], stride * arrow[1]]);
    if (factor) gestures.zoom?.(factor);
  };
  return (
    <div
      class="layer surface"
      style={{ cursor }}
      role="application"
      aria-label={gestures.zoom ? `${label} Plus and minus zoom.` : label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the keys, so it must take the focus
      tabIndex={0}
      onKeyDown={onKeyDown}
      {...useGestures(gestures)}
    >
      {children}
    </div>
  );
}
