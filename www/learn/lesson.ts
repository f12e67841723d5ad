// What a lesson is made of.

import type { ComponentChildren, JSX } from "preact";

export interface Lesson {
  /** Its name in the address. */
  key: string;
  title: string;
  /** Sets up its case. */
  open(): void;
  /** A few paragraphs, whose numbers follow the case. */
  Text(): JSX.Element;
  question: ComponentChildren;
  /** The parts of a view that stand beside it. */
  Stage(): JSX.Element;
}
