// Keeps the address and the case the same, both ways.

import { batch, effect } from "@preact/signals";
import { isDesigning, mission, openMission, readMission } from "../design/mission.ts";
import { addressOf, FORMAT, readAddress } from "./address.ts";
import { display, notice, open, pins, trip, view } from "./store.ts";

/** A drag makes one entry in the history, when it has paused this long. */
const PAUSE_MS = 350;

export function currentAddress(): string | undefined {
  if (isDesigning.value)
    return `#${new URLSearchParams({ v: FORMAT, design: JSON.stringify(mission.value) })}`;
  return (
    trip.value &&
    view.value &&
    addressOf({ trip: trip.value, view: view.value, display: display.value, pins: pins.value })
  );
}

export function followAddress(): void {
  // The case that an address leads to replaces it, or Back could never get past that address.
  let arriving = true;
  const arrive = (): void => {
    arriving = true;
    const fields = new URLSearchParams(location.hash.slice(1));
    const [text, link] = [fields.get("design"), readAddress(location.hash)];
    const designed = text === null ? undefined : readMission(text);
    if (designed) {
      notice.value = link.problem;
      openMission(designed.mission);
    } else {
      batch(() => {
        isDesigning.value = false;
        open(
          text === null
            ? link
            : { ...link, problem: "The mission in this link could not be read. It may have been cut short." },
        );
      });
    }
  };
  const withoutView = (address: string): string => address.replace(/&view=.*/, "");

  effect(() => {
    const address = currentAddress();
    if (!address) return;
    const write = (): void => {
      const isNewCase = !arriving && withoutView(address) !== withoutView(location.hash);
      history[isNewCase ? "pushState" : "replaceState"](null, "", address);
      arriving = false;
    };
    if (arriving) return write();
    const timer = setTimeout(write, PAUSE_MS);
    return () => clearTimeout(timer);
  });
  addEventListener("hashchange", arrive);
  arrive();
}
