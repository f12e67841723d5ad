// Which view is on screen, and in which mode.

import { computed, signal } from "@preact/signals";

export const VIEWS = ["compare", "design", "spiral"] as const;
export type ViewName = (typeof VIEWS)[number];

/** The view that is on screen, or that the lesson shows parts of. Only that one computes. */
export const shownView = signal<ViewName>("compare");
export const isComparing = computed(() => shownView.value === "compare");
export const isDesigning = computed(() => shownView.value === "design");

/** The key of the lesson that is open. */
export const lesson = signal<string>();

/** Large type for a projector, or no header for a frame in another page. */
export const MODES = ["present", "embed"] as const;
export const mode = signal<(typeof MODES)[number]>();
