// Keeps the address and the case the same, both ways.

import { batch, effect } from "@preact/signals";
import { mission } from "../design/mission.ts";
import { transfer } from "../spiral/transfer.ts";
import { addressOf, FORMAT, readAddress } from "./address.ts";
import { openText } from "./files.ts";
import { display, notice, open, pins, trip, view } from "./store.ts";
import { shownView } from "./view.ts";

/** A drag makes one entry in the history, when it has paused this long. */
const PAUSE_MS = 350;

export function currentAddress(): string | undefined {
  const name = shownView.value;
  if (name !== "compare") {
    const file = name === "design" ? mission.value : transfer.value?.file;
    return `#${new URLSearchParams({ v: FORMAT, [name]: JSON.stringify(file) })}`;
  }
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
    const [text, link] = [fields.get("design") ?? fields.get("spiral"), readAddress(location.hash)];
    if (text !== null && openText(text)) {
      notice.value = link.problem;
    } else {
      batch(() => {
        shownView.value = "compare";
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
