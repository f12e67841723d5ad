import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Size {
  width: number;
  height: number;
}

/** Fills the room that its card has left, and tells its content how much that is. */
export function Canvas(props: { class?: string; children(size: Size): ComponentChildren }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height = 0 } = entry?.contentRect ?? {};
      setSize(width > 0 && height > 0 ? { width, height } : undefined);
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  // A size in percent would have the picture laid out and painted again with every change nearby.
  return (
    <div class={`canvas ${props.class ?? ""}`} ref={element}>
      {size && (
        <div class="layer" style={{ width: `${size.width}px`, height: `${size.height}px` }}>
          {props.children(size)}
        </div>
      )}
    </div>
  );
}
