import { signal } from "@preact/signals";

/** The place of the time slider, from 0 at launch to 1 at arrival. The scene and the charts share it. */
export const elapsedShare = signal(0.6);
