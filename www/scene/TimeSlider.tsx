import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { dateText, MINUTE, toTick } from "../format.ts";
import type { Dates } from "../state/case.ts";
import { moment } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";

const FLIGHT_MS = 7000;

export function TimeSlider({ dates, isWholeDays }: { dates: Dates; isWholeDays: boolean }): JSX.Element {
  const playing = useSignal(false);
  useEffect(() => {
    if (!playing.value) return;
    if (moment.value >= 1) moment.value = 0;
    let last = performance.now();
    let frame = requestAnimationFrame(function advance(now) {
      moment.value = Math.min(1, moment.value + Math.max(0, now - last) / FLIGHT_MS);
      last = now;
      playing.value = moment.value < 1;
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [playing.value]);

  const stops = isWholeDays ? Math.max(1, Math.round(dates.days)) : 400;
  const stop = Math.round(moment.value * stops);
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
          moment.value = event.currentTarget.valueAsNumber / stops;
        }}
      />
      <time>{date}</time>
    </div>
  );
}
