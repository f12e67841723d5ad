import type { JSX } from "preact";
import { FROM_ABOVE } from "./camera.ts";
import { camera } from "./Orbits.tsx";

export function TiltButton(): JSX.Element {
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
