// Mouse, touch and wheel, reduced to the few gestures that the plots understand.

import { useRef } from "preact/hooks";

/** From the top left of the element. */
export type Pixel = [number, number];

/** A press that moves less than this is a tap. */
const DRAG_THRESHOLD_PIXELS = 4;

export interface Gestures {
  press?(at: Pixel): void;
  drag(at: Pixel, moved: Pixel): void;
  tap?(at: Pixel): void;
  /** By the wheel, or by two fingers. */
  zoom?(factor: number, about: Pixel): void;
  /** With nothing pressed. It gets no place when the pointer leaves or presses. */
  hover?(at?: Pixel): void;
}

type Handlers = Record<
  `onPointer${"Down" | "Move" | "Up" | "Cancel" | "Leave"}`,
  (event: PointerEvent) => void
> & {
  onWheel(event: WheelEvent): void;
};

/** Finds the pointer's place in an element, which has to be laid out first. */
function locator(event: MouseEvent): (event: MouseEvent) => Pixel {
  const element = event.currentTarget as Element;
  const { left, top, width } = element.getBoundingClientRect();
  // On a large screen the style sheet magnifies the charts.
  const scale = element.clientWidth / width;
  return ({ clientX, clientY }) => [(clientX - left) * scale, (clientY - top) * scale];
}

const apart = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function useGestures({ press, drag, tap, zoom, hover }: Gestures): Handlers {
  const pressed = useRef(new Map<number, Pixel>()).current;
  const moving = useRef(false);
  // Kept for the length of a press, or every move would force a layout.
  const held = useRef<(event: MouseEvent) => Pixel>(undefined);
  const pixelOf = (event: MouseEvent): Pixel => ((pressed.size > 0 && held.current) || locator(event))(event);
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      held.current = locator(event);
      pressed.set(event.pointerId, pixelOf(event));
      moving.current = pressed.size > 1;
      hover?.();
      if (pressed.size === 1) press?.(pixelOf(event));
    },
    onPointerMove(event) {
      const [before, now] = [pressed.get(event.pointerId), pixelOf(event)];
      if (!before) return hover?.(now);
      if (!moving.current && apart(before, now) < DRAG_THRESHOLD_PIXELS) return;
      moving.current = true;
      pressed.set(event.pointerId, now);
      const other = [...pressed.values()].find((pixel) => pixel !== now);
      if (other) zoom?.((1 + apart(now, other)) / (1 + apart(before, other)), other);
      else drag(now, [now[0] - before[0], now[1] - before[1]]);
    },
    onPointerUp(event) {
      if (pressed.delete(event.pointerId) && !moving.current) tap?.(pixelOf(event));
    },
    onPointerCancel: (event) => void pressed.delete(event.pointerId),
    onPointerLeave: () => hover?.(),
    onWheel(event) {
      if (!zoom) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      zoom(2 ** (-pixels / 400), pixelOf(event));
    },
  };
}
