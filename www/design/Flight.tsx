// The orbit view of a whole mission, or of one of the optimizer's iterates.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { camera, Orbits, type Picture, zoomScene } from "../scene/Orbits.tsx";
import { TiltButton } from "../scene/TiltButton.tsx";
import { TimeSlider } from "../scene/TimeSlider.tsx";
import { elapsedShare } from "../scene/time.ts";
import { Canvas } from "../ui/Canvas.tsx";
import { ZoomButtons } from "../ui/Surface.tsx";
import { engineOf, origin } from "./mission.ts";
import { design, isSolving, sketch } from "./solving.ts";

export function Flight(): JSX.Element {
  const [solved, iterate] = [design.value, sketch.value];
  const picture = useMemo((): Picture | undefined => {
    const backdrop = iterate?.backdrop ?? solved?.backdrop;
    const hue = solved && engineOf(solved.of) === "impulsive" ? "chemical" : "electric";
    const segments = iterate ? [] : (solved?.segments ?? []);
    return (
      backdrop && {
        ...backdrop,
        segments,
        hue,
        halves: iterate?.halves,
        flies: !iterate && solved?.result.status !== "infeasible",
      }
    );
  }, [solved, iterate]);
  const [depart = 0, arrive = 0] = [0, -1].map((index) => picture?.nodes?.at(index)?.[0]);
  return (
    <section class="card flight" aria-label="Trajectory">
      <div class="card-head">
        <Iterates />
        <span class="pushed">
          <TiltButton camera={camera} />
        </span>
        <ZoomButtons what="orbits" zoom={zoomScene} />
      </div>
      <Canvas class="answer">
        {(size) =>
          picture && (
            <Orbits picture={picture} jd={depart + elapsedShare.value * (arrive - depart)} size={size} />
          )
        }
      </Canvas>
      {picture && (
        <TimeSlider dates={{ depart, days: arrive - depart }} isWholeDays={picture.centre === "Sun"} />
      )}
    </section>
  );
}

/** Steps through the iterates that led to the answer. */
function Iterates(): JSX.Element | null {
  const [all, shown] = [design.value?.sketches ?? [], sketch.value];
  if (all.length === 0 && !shown) return null;
  const place = shown ? all.indexOf(shown) : all.length;
  return (
    <div class="group iterates">
      <span class="aside">Iterates</span>
      <input
        type="range"
        aria-label="Iterate"
        max={all.length}
        value={place < 0 ? all.length : place}
        disabled={isSolving.value}
        onInput={(event) => {
          sketch.value = all[event.currentTarget.valueAsNumber];
        }}
      />
      {shown && !isSolving.value && (
        <button
          type="button"
          class="offer"
          onClick={() => {
            origin.value = shown.result;
          }}
        >
          Go on from here
        </button>
      )}
    </div>
  );
}
