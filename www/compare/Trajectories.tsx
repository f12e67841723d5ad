// The orbit view with its legend and its controls.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { camera, Orbits, zoomScene } from "../scene/Orbits.tsx";
import { TiltButton } from "../scene/TiltButton.tsx";
import { TimeSlider } from "../scene/TimeSlider.tsx";
import { elapsedShare } from "../scene/time.ts";
import type { Size } from "../ui/Canvas.tsx";
import { ZoomButtons } from "../ui/Surface.tsx";
import { AnswerCanvas } from "./AnswerCanvas.tsx";
import { type Answer, answer, many } from "./state/answers.ts";
import { tickOf } from "./state/case.ts";
import { chart } from "./state/store.ts";

function Both({ answer: shown, size }: { answer: Answer; size: Size }): JSX.Element {
  const best = chart.value === "primer" ? many.value?.burns : undefined;
  const picture = useMemo(
    () => ({ ...shown, hue: "electric", conic: shown.two_impulses?.burns, best }),
    [shown, best],
  );
  return (
    <Orbits picture={picture} jd={shown.trip.depart + elapsedShare.value * shown.trip.days} size={size} />
  );
}

export function Trajectories(): JSX.Element {
  const shown = answer.value;
  const flies = shown?.flies ?? true;
  return (
    <>
      <div class="group corner">
        <TiltButton camera={camera} />
        <ZoomButtons what="orbits" zoom={zoomScene} />
      </div>
      <AnswerCanvas Chart={Both}>
        <ul class="legend">
          <li class="chemical two">Two impulses</li>
          {chart.value === "primer" && <li class="chemical many">Many impulses</li>}
          {flies ? <li class="electric">Low thrust</li> : <li class="electric failed">Closest attempt</li>}
          {flies && <li class="electric coast">Coasting</li>}
        </ul>
      </AnswerCanvas>
      {shown && <TimeSlider dates={shown.trip} isWholeDays={tickOf(shown.trip) === 1} />}
    </>
  );
}
