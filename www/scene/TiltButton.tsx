import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { type Camera, FROM_ABOVE } from "./camera.ts";

export function TiltButton({ camera }: { camera: Signal<Camera> }): JSX.Element {
  const level = camera.value.tilt === 0;
  const toggle = (): void => {
    camera.value = level ? { ...camera.value, tilt: 1.15 } : FROM_ABOVE;
  };
  return (
    <button type="button" class="button" onClick={toggle}>
      {level ? "Tilt" : "Top"}
    </button>
  );
}
