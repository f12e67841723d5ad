// The spiral in three dimensions, coloured by the steering.

import { signal } from "@preact/signals";
import { interpolateSinebow, interpolateTurbo, interpolateViridis } from "d3-scale-chromatic";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { SpiralPicture } from "../../pkg/thrustline.js";
import { pathThrough } from "../charts/path.ts";
import { type Camera, FROM_ABOVE, facing, turned, zoomedBy } from "../scene/camera.ts";
import { ScaleBar } from "../scene/ScaleBar.tsx";
import { TiltButton } from "../scene/TiltButton.tsx";
import { Canvas, type Size } from "../ui/Canvas.tsx";
import { Tabs } from "../ui/Choice.tsx";
import { Surface, ZoomButtons } from "../ui/Surface.tsx";
import { extent, pointsOf } from "./columns.ts";
import { type Matrix, paint, rampOf } from "./raster.ts";
import { picture, span } from "./transfer.ts";

const COLOURINGS = {
  yaw_deg: { colour: (share: number) => interpolateSinebow(share + 0.08), most: 180 },
  pitch_deg: { colour: (share: number) => interpolateTurbo(0.06 + 0.88 * share), most: 90 },
  throttle: { colour: (share: number) => interpolateViridis(0.95 - 0.6 * share), most: 1 },
};
/** A sharper screen gets no more pixels than this, which keeps a drag fluid. */
const MAX_PIXELS = 600_000;

const colouring = signal<keyof typeof COLOURINGS>("pitch_deg");
const camera = signal<Camera>(FROM_ABOVE);

function zoom(factor: number): void {
  camera.value = zoomedBy(camera.value, factor);
}

/** Angles get a range that fits them, about zero. */
function rangeOf(values: Float32Array, most: number): [number, number] {
  if (most === 1) return [0, 1];
  const [low, high] = extent(values);
  const reach = Math.min(most, 10 * Math.ceil(Math.max(1, -low, high) / 10));
  return [-reach, reach];
}

export function Trajectory(): JSX.Element {
  const [shown, key] = [picture.value, colouring.value];
  const { colour, most } = COLOURINGS[key];
  const range = useMemo(() => shown && rangeOf(shown.trace[key], most), [shown, key]);
  const placeAt = (k: number): number[] =>
    (["x", "y", "z"] as const).map((axis) => shown?.trace[axis][k] ?? 0);
  const best = facing(placeAt(0), placeAt(1));
  // The user's own angle is kept until the start's plane changes.
  const plane = [Math.sin(best.turn), Math.cos(best.turn), best.tilt].map((part) => Math.round(10 * part));
  useLayoutEffect(() => {
    camera.value = best;
  }, [plane.join()]);
  const stops = Array.from({ length: 13 }, (_, k) => colour(k / 12));
  const label = (value: number): string => (most === 1 ? `${100 * value}%` : `${value}°`.replace("-", "−"));
  return (
    <section class="card flight" aria-label="Spiral">
      <div class="card-head">
        <Tabs
          label="Colour by"
          value={key}
          options={[
            ["pitch_deg", "Pitch"],
            ["yaw_deg", "Yaw"],
            ["throttle", "Throttle"],
          ]}
          choose={(chosen) => {
            colouring.value = chosen;
          }}
        />
        <span class="pushed">
          <TiltButton camera={camera} />
        </span>
        <ZoomButtons what="spiral" zoom={zoom} />
      </div>
      <Canvas class="answer">
        {(size) => shown && range && <Scene shown={shown} range={range} size={size} />}
      </Canvas>
      {range && (
        <p class="aside key">
          {label(range[0])}
          <span
            class="ramp"
            data-low={label(range[0])}
            data-high={label(range[1])}
            style={{ background: `linear-gradient(to right, ${stops.join()})` }}
          />
          {label(range[1])}
          <span class="coasting" /> coast
          <span class="aim" /> target
        </p>
      )}
    </section>
  );
}

function Scene({
  shown,
  range,
  size,
}: {
  shown: SpiralPicture;
  range: [number, number];
  size: Size;
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [{ turn, tilt, zoom: times }, key, { trace }] = [camera.value, colouring.value, shown];
  const reach = useMemo(
    () =>
      Math.max(
        shown.radius_km + Math.max(0, extent(trace.apoapsis_altitude_km)[1]),
        ...shown.target.map((place) => Math.hypot(...place)),
      ),
    [shown],
  );
  const ramp = useMemo(() => rampOf(COLOURINGS[key].colour), [key]);
  const perKm = (times * (Math.min(size.width, size.height) / 2 - 6)) / reach;
  const [cos, sin, level, upright] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  const matrixOf = (scale: number): Matrix => [
    [scale * cos, -scale * sin, 0],
    [-scale * sin * level, -scale * cos * level, -scale * upright],
    [-sin * upright, -cos * upright, level],
  ];
  const points = pointsOf(trace.days, span.value);
  const sharpness = Math.min(devicePixelRatio, Math.sqrt(MAX_PIXELS / (size.width * size.height)));
  const [width, height] = [Math.round(sharpness * size.width), Math.round(sharpness * size.height)];
  const image = useMemo(() => new ImageData(width || 1, height || 1), [width, height]);
  useLayoutEffect(() => {
    // Several changes within a frame are painted once.
    const frame = requestAnimationFrame(() => {
      const [matrix, globePixels] = [matrixOf(sharpness * perKm), sharpness * perKm * shown.radius_km];
      paint({ trace, points, values: trace[key], range, ramp, matrix, globePixels }, image);
      canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
    });
    return () => cancelAnimationFrame(frame);
  });

  const [across, down] = matrixOf(perKm);
  const pixel = ([x = 0, y = 0, z = 0]: (number | undefined)[]): [number, number] => [
    size.width / 2 + across[0] * x + across[1] * y,
    size.height / 2 + down[0] * x + down[1] * y + down[2] * z,
  ];
  const [first, last] = points.map((k) => pixel([trace.x[k], trace.y[k], trace.z[k]]));
  const move = (by: [number, number]): void => {
    camera.value = turned(camera.value, by);
  };
  return (
    <Surface
      label="The spiral. The arrow keys turn and tilt it."
      cursor="grab"
      drag={(_, moved) => move(moved)}
      nudge={([right, lower]) => move([15 * right, 15 * lower])}
      zoom={zoom}
    >
      <svg class="layer scene" aria-hidden="true">
        <circle
          class="globe"
          cx={size.width / 2}
          cy={size.height / 2}
          r={Math.max(2, perKm * shown.radius_km)}
        />
      </svg>
      <canvas class="layer" ref={canvas} width={image.width} height={image.height} />
      <svg class="layer scene" aria-hidden="true">
        <path class="target" d={pathThrough(shown.target.map(pixel))} />
        {shown.stages > 0 && <circle class="end first" r={4} cx={first?.[0]} cy={first?.[1]} />}
        {shown.stages > 0 && <circle class="end" r={4} cx={last?.[0]} cy={last?.[1]} />}
        <ScaleBar pixelsPerUnit={perKm} unit="km" size={size} />
      </svg>
    </Surface>
  );
}
