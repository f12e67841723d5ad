// The Compare view: one pair of dates, flown by two impulses and by low thrust.

import type { JSX } from "preact";
import type { Layer } from "../../pkg/thrustline.js";
import { Porkchop, zoomPlot } from "../charts/Porkchop.tsx";
import { Profile } from "../charts/Profile.tsx";
import { LAYERS } from "../charts/plot.ts";
import { FROM_ABOVE } from "../scene/camera.ts";
import { camera, Orbits, zoomScene } from "../scene/Orbits.tsx";
import { TimeSlider } from "../scene/TimeSlider.tsx";
import { type Answer, answer, busy, fault, stale } from "../state/answers.ts";
import { layer } from "../state/store.ts";
import { Canvas, type Size } from "../ui/Canvas.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { ZOOM_STEP } from "../ui/Surface.tsx";
import { explains, Term } from "../ui/Term.tsx";
import { Inputs } from "./Inputs.tsx";
import { Verdict } from "./Verdict.tsx";

export function Compare(): JSX.Element {
  const shown = answer.value;
  return (
    <main class={stale.value ? "stale" : undefined} aria-busy={busy}>
      <Inputs />
      <PorkchopCard />
      <section class="card orbits" aria-label="Trajectories">
        <div class="card-head">
          <h2>Trajectories</h2>
          <TiltButton />
          <ZoomButtons what="orbits" zoom={zoomScene} />
        </div>
        <AnswerCanvas Chart={Orbits}>
          <Legend flies={shown?.flies ?? true} />
        </AnswerCanvas>
        {shown && <TimeSlider dates={shown.trip} />}
      </section>
      <section class="card verdict" aria-label="Comparison">
        {shown ? (
          <Verdict answer={shown} />
        ) : (
          fault.value && <p class="sentence">Put the marked value right to get an answer.</p>
        )}
      </section>
      <section class="card history" aria-label="Throttle and mass">
        <div class="card-head">
          <h2>
            <Term name="throttle">Throttle</Term> and mass during the flight
          </h2>
          {shown && <Assurance answer={shown} />}
        </div>
        <AnswerCanvas Chart={Profile} />
      </section>
    </main>
  );
}

function PorkchopCard(): JSX.Element {
  return (
    <section class="card porkchop" aria-label="Porkchop plot">
      <div class="card-head">
        <h2>
          <Term name="porkchop">Cost of two impulses</Term>
        </h2>
        <div class="segmented">
          {(Object.keys(LAYERS) as Layer[]).map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={layer.value === name}
              onClick={() => {
                layer.value = name;
              }}
              {...explains(LAYERS[name].term)}
            >
              {LAYERS[name].label}
            </button>
          ))}
        </div>
        <ZoomButtons what="porkchop" zoom={zoomPlot} />
      </div>
      <Porkchop />
    </section>
  );
}

function AnswerCanvas(props: {
  Chart(props: { answer: Answer; size: Size }): JSX.Element;
  children?: JSX.Element;
}): JSX.Element {
  const shown = answer.value;
  return (
    <Canvas class="answer">
      {(size) => (
        <>
          {shown && <props.Chart answer={shown} size={size} />}
          {props.children}
        </>
      )}
    </Canvas>
  );
}

function ZoomButtons({ what, zoom }: { what: string; zoom(factor: number): void }): JSX.Element {
  return (
    <div class="group zoom">
      <IconButton icon="minus" label={`Zoom out of the ${what}`} onClick={() => zoom(1 / ZOOM_STEP)} />
      <IconButton icon="plus" label={`Zoom in on the ${what}`} onClick={() => zoom(ZOOM_STEP)} />
    </div>
  );
}

function TiltButton(): JSX.Element {
  const level = camera.value.tilt === 0;
  const toggle = (): void => {
    camera.value = level ? { ...camera.value, tilt: 1.15 } : FROM_ABOVE;
  };
  return (
    <button type="button" class="button" onClick={toggle}>
      {level ? "Tilt" : "From above"}
    </button>
  );
}

function Legend({ flies }: { flies: boolean }): JSX.Element {
  return (
    <ul class="legend">
      <li class="chemical">Two impulses</li>
      {flies ? <li class="electric">Low thrust</li> : <li class="electric failed">Closest attempt</li>}
      {flies && <li class="electric coast">Coasting</li>}
    </ul>
  );
}

/** How the low-thrust answer was come by. */
function Assurance({ answer: { low_thrust, flies } }: { answer: Answer }): JSX.Element {
  const time = `${Math.max(1, Math.round(1000 * low_thrust.solve_seconds))} ms`;
  const found =
    low_thrust.status === "optimal" ? `Optimized and checked in ${time}` : "Checked, but not fully optimized";
  return <span class="aside">{flies ? found : "The closest attempt"}</span>;
}
