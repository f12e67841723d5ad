import { computed, signal } from "@preact/signals";

export type ViewName = "compare" | "design" | "spiral";

/** The view that is on screen. Only that one computes. */
export const shownView = signal<ViewName>("compare");
export const isComparing = computed(() => shownView.value === "compare");
export const isDesigning = computed(() => shownView.value === "design");
