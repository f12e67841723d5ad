// The orbit view with its legend and its controls.

import type { JSX } from "preact";
import { FROM_ABOVE } from "../scene/camera.ts";
import { camera, Orbits, zoomScene } from "../scene/Orbits.tsx";
import { TimeSlider } from "../scene/TimeSlider.tsx";
import { answer } from "../state/answers.ts";
import { chart } from "../state/store.ts";
import { ZoomButtons } from "../ui/Surface.tsx";
import { AnswerCanvas } from "./AnswerCanvas.tsx";

export function Trajectories(): JSX.Element {
  const shown = answer.value;
  const flies = shown?.flies ?? true;
  return (
    <>
      <div class="group corner">
        <TiltButton />
        <ZoomButtons what="orbits" zoom={zoomScene} />
      </div>
      <AnswerCanvas Chart={Orbits}>
        <ul class="legend">
          <li class="chemical two">Two impulses</li>
          {chart.value === "primer" && <li class="chemical many">Many impulses</li>}
          {flies ? <li class="electric">Low thrust</li> : <li class="electric failed">Closest attempt</li>}
          {flies && <li class="electric coast">Coasting</li>}
        </ul>
      </AnswerCanvas>
      {shown && <TimeSlider trip={shown.trip} />}
    </>
  );
}

function TiltButton(): JSX.Element {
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
