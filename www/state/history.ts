// Keeps the address and the case the same, both ways.

import { effect } from "@preact/signals";
import { addressOf, readAddress } from "./address.ts";
import { display, open, pins, trip, view } from "./store.ts";

/** A drag makes one entry in the history, when it has paused this long. */
const PAUSE_MS = 350;

export function currentAddress(): string | undefined {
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
    open(readAddress(location.hash));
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
