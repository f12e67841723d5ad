import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { dateText, MINUTE, toTick } from "../format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { elapsedShare } from "./time.ts";

/** How long Play takes over any flight: slow enough to follow, and short enough to watch to the end. */
const FLIGHT_MS = 7000;

interface Props {
  /** The Julian day of departure, and the days of flight. */
  dates: { depart: number; days: number };
  isWholeDays: boolean;
}

export function TimeSlider({ dates, isWholeDays }: Props): JSX.Element {
  const playing = useSignal(false);
  useEffect(() => {
    if (!playing.value) return;
    if (elapsedShare.value >= 1) elapsedShare.value = 0;
    let last = performance.now();
    let frame = requestAnimationFrame(function advance(now) {
      elapsedShare.value = Math.min(1, elapsedShare.value + Math.max(0, now - last) / FLIGHT_MS);
      last = now;
      playing.value = elapsedShare.value < 1;
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [playing.value]);

  const stops = isWholeDays ? Math.max(1, Math.round(dates.days)) : 400;
  const stop = Math.round(elapsedShare.value * stops);
  const date = dateText(toTick(dates.depart + (stop / stops) * dates.days, isWholeDays ? 1 : MINUTE));
  return (
    <div class="time">
      <IconButton
        icon={playing.value ? "pause" : "play"}
        label={playing.value ? "Pause" : "Play the flight"}
        onClick={() => {
          playing.value = !playing.value;
        }}
      />
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={date}
        max={stops}
        value={stop}
        onInput={(event) => {
          playing.value = false;
          elapsedShare.value = event.currentTarget.valueAsNumber / stops;
        }}
      />
      <time>{date}</time>
    </div>
  );
}
