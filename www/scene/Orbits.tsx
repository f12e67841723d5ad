// Trajectories among the bodies.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { BodyPath, Burns, SegmentPath } from "../../pkg/thrustline.js";
import { pathThrough } from "../charts/path.ts";
import { AU_KM, clamp } from "../format.ts";
import type { Size } from "../ui/Canvas.tsx";
import { Surface } from "../ui/Surface.tsx";
import type { Pixel } from "../ui/useGestures.ts";
import { FROM_ABOVE, type Point, type Projection, placeAt, projection, turned, zoomedBy } from "./camera.ts";
import { ScaleBar } from "./ScaleBar.tsx";

/** A segment with less throttle than this is drawn as a coast. */
const COASTING = 0.01;
/** The length of a thrust arrow at full throttle. Longer ones are easier to read, and hide the paths. */
const ARROW_PIXELS = 17;
/** More arrows show the steering in more detail, until they run together. */
const MAX_ARROWS = 60;

export const camera = signal(FROM_ABOVE);

function orbit(by: Pixel): void {
  camera.value = turned(camera.value, by);
}

export function zoomScene(factor: number): void {
  camera.value = zoomedBy(camera.value, factor);
}

export interface Picture {
  centre: string;
  centre_radius_au: number;
  bodies: BodyPath[];
  /** The main flight, the class that colours it, and whether it arrives. */
  segments: SegmentPath[];
  hue: string;
  flies: boolean;
  /** Impulsive flights, drawn for comparison. */
  conic?: Burns;
  best?: Burns;
  nodes?: Point[];
  /** Those that the flight leaves or reaches, where there is no body. */
  orbits?: { node: number; path: Point[] }[];
  /** An optimizer's iterate: for each leg, the forward half and the backward one. */
  halves?: Point[][];
}

export function Orbits({ picture, jd, size }: { picture: Picture; jd: number; size: Size }): JSX.Element {
  const eye = camera.value;
  const { spiral, lens, still } = useMemo(() => {
    const spiral = picture.segments.flatMap((segment) => segment.path);
    const extent = (points: Point[]): number =>
      points.reduce((most, [, x, y, z]) => Math.max(most, Math.hypot(x, y, z)), 0);
    const trails = extent([...picture.bodies.flatMap((body) => body.trail), ...(picture.nodes ?? [])]);
    // A comet's orbit or a slow conic swings far out, and would shrink all the rest to a dot.
    const others = [picture.conic, ...(picture.orbits ?? [])].map((one) => one?.path ?? []);
    const far = [...picture.bodies.map((body) => body.orbit), ...others].map(extent);
    const radius = Math.max(
      trails,
      Math.min(Math.max(...far), 1.4 * trails),
      picture.flies ? extent(spiral) : 0,
    );
    const lens = projection(eye, size, radius);
    return {
      spiral,
      lens,
      still: <Paths picture={picture} lens={lens} size={size} tilted={eye.tilt > 0.2} />,
    };
  }, [picture, size, eye]);

  const places = picture.bodies.map(({ trail }) => placeAt(trail, jd));
  const radii = places.map(([, ...place]) => Math.hypot(...place));
  const dot = (path: Point[]): { cx: number; cy: number } => {
    const [cx, cy] = lens.at(placeAt(path, jd));
    return { cx, cy };
  };
  return (
    <Surface
      label="Orbit view. The arrow keys turn and tilt it."
      cursor="grab"
      drag={(_, moved) => orbit(moved)}
      nudge={([right, down]) => orbit([15 * right, 15 * down])}
      zoom={zoomScene}
    >
      <svg class="layer scene" aria-hidden="true">
        {still}
        {picture.bodies.map(({ name }, index) => (
          <Planet
            key={name}
            name={name.length > 14 ? name.replace(/\/.*/, "") : name}
            at={lens.at(places[index] ?? [0, 0, 0, 0])}
            sun={lens.at([0, 0, 0, 0])}
            inner={radii[index] === Math.min(...radii)}
            width={size.width}
          />
        ))}
        {picture.conic && <circle class="dot craft chemical" r={6.5} {...dot(picture.conic.path)} />}
        {picture.flies && <circle class={`dot craft ${picture.hue}`} r={4.5} {...dot(spiral)} />}
      </svg>
    </Surface>
  );
}

function Paths({
  picture,
  lens,
  size,
  tilted,
}: {
  picture: Picture;
  lens: Projection;
  size: Size;
  tilted: boolean;
}): JSX.Element {
  const { bodies, centre, conic, best, segments, hue, flies, nodes = [], orbits = [], halves = [] } = picture;
  const line = (points: Point[]): string => pathThrough(points.map(lens.at));
  // Neighbours of one kind make one stroke, so that the dashes of a coast run on evenly.
  const stretches = (burning: boolean): string => {
    const matches = (segment?: SegmentPath): boolean =>
      segment !== undefined && segment.throttle > COASTING === burning;
    const stroke = (segment: SegmentPath, index: number): string =>
      matches(segments[index - 1]) ? line(segment.path).replace("M", "L") : line(segment.path);
    return segments.map((segment, index) => (matches(segment) ? stroke(segment, index) : "")).join("");
  };
  const stride = Math.ceil(segments.length / MAX_ARROWS);
  const arrows = segments.filter((segment, index) => segment.throttle > COASTING && index % stride === 0);
  const heights = segments.map(({ middle }) => line([middle, [0, middle[1], middle[2], 0]]));
  const [sunX, sunY] = lens.at([0, 0, 0, 0]);
  const isSolar = centre === "Sun";
  const pixelsPerUnit = lens.pixelsPerAu / (isSolar ? 1 : AU_KM);
  return (
    <>
      {bodies.map((body) => (
        <path key={body.name} class="orbit" d={line(body.orbit)} />
      ))}
      {orbits.map(({ node, path }) => (
        <path key={node} class="orbit wanted" d={line(path)} />
      ))}
      <circle
        class={isSolar ? "sun" : "globe"}
        cx={sunX}
        cy={sunY}
        r={Math.max(picture.centre_radius_au * lens.pixelsPerAu, clamp(0.08 * lens.pixelsPerAu, 2, 7))}
      />
      {conic && <Impulses burns={conic} lens={lens} look="wide" />}
      {best && <Impulses burns={best} lens={lens} look="many" />}
      <g class={flies ? hue : `${hue} failed`}>
        {tilted && <path class="height" d={heights.join("")} />}
        <path class="line coast" d={stretches(false)} />
        <path class="line burn" d={stretches(true)} />
        <path
          class="arrow"
          d={arrows
            .map(({ middle, direction, throttle }) =>
              arrow(lens, middle, direction, ARROW_PIXELS * Math.min(throttle, 2)),
            )
            .join("")}
        />
      </g>
      <path class={`line ${hue}`} d={halves.map(line).join("")} />
      <path
        class="gap"
        d={halves
          .map((half, index) =>
            index % 2
              ? line([halves[index - 1]?.at(-1), half.at(-1)].filter((end) => end !== undefined))
              : "",
          )
          .join("")}
      />
      {nodes.map((place) => (
        <circle key={place[0]} class="end" transform={`translate(${lens.at(place)})`} r={3.5} />
      ))}
      <ScaleBar pixelsPerUnit={pixelsPerUnit} unit={isSolar ? "au" : "km"} size={size} />
    </>
  );
}

function Impulses({ burns, lens, look }: { burns: Burns; lens: Projection; look: string }): JSX.Element {
  return (
    <g class="chemical">
      <path class={`line chemical ${look}`} d={pathThrough(burns.path.map(lens.at))} />
      {burns.impulses.map(({ place, direction, delta_v_km_s }) => (
        <g key={`${place[0]} ${delta_v_km_s}`}>
          <path class="line" d={arrow(lens, place, direction, 2 * ARROW_PIXELS)} />
          <circle class="end" transform={`translate(${lens.at(place)})`} r={3.5} />
        </g>
      ))}
    </g>
  );
}

/** A body with its name on the side away from the paths, which run between the two orbits. */
function Planet({
  name,
  at: [x, y],
  sun,
  inner,
  width,
}: {
  name: string;
  at: Pixel;
  sun: Pixel;
  inner: boolean;
  width: number;
}): JSX.Element {
  const [dx, dy] = [x - sun[0], y - sun[1]];
  const distance = Math.hypot(dx, dy) || 1;
  const away = (inner && distance > 70 ? -1 : 1) / distance;
  const half = 3.6 * name.length;
  const wanted = away * dx * (12 + half);
  const beside = x < 0 || x > width ? wanted : clamp(wanted, half - x, width - half - x);
  return (
    <g transform={`translate(${x} ${y})`}>
      <circle class="planet" r={6} />
      <text class="name" x={beside} y={beside === wanted ? away * dy * 16 : -16}>
        {name}
      </text>
    </g>
  );
}

/** An arrow from a place, `pixels` long if its direction is a unit vector across the view. */
function arrow(lens: Projection, from: Point, direction: [number, number, number], pixels: number): string {
  const along = (axis: 0 | 1 | 2): number => (direction[axis] * pixels) / lens.pixelsPerAu;
  const [x0, y0] = lens.at(from);
  const [x, y] = lens.at([0, from[1] + along(0), from[2] + along(1), from[3] + along(2)]);
  const [backX, backY] = [0.22 * (x0 - x), 0.22 * (y0 - y)];
  const barb = (side: number): Pixel => [x + backX + side * backY, y + backY - side * backX];
  return (
    pathThrough([
      [x0, y0],
      [x, y],
    ]) + pathThrough([barb(0.55), [x, y], barb(-0.55)])
  );
}
