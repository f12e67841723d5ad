// What each view tells the rest of the page: how it is addressed, and what it saves.
//
// The views register here at the start, so the history and the storage need not import them. A
// view's components may load later, but what it registers must be there before an address is read.

import type { ViewName } from "./view.ts";

/** The case on screen, as a file. */
export interface CaseFile {
  title: string;
  /** The mission, or the orbit transfer. */
  inputs: object;
  /** The result, or the iterate that is shown. With neither, the inputs. */
  text: string;
}

export interface ViewHandlers {
  /** The address of its case, if it has one. */
  address(): string | undefined;
  /** Called as it is shown, to give it a case if it has none. */
  ensureCase(): void;
  caseFile(): CaseFile | undefined;
  /** Whether the engine has answered it yet. */
  hasAnswer(): boolean;
  /**
   * For a view whose case is a file, which its address holds under the view's name. Returns a
   * function that opens the text, if the text is such a file.
   */
  recognize?(text: string): (() => void) | undefined;
  /** For the view that takes every other address. A `problem` is shown in place of the address's own. */
  openAddress?(hash: string, problem?: string): void;
}

/** The parts of the saved work, by their keys in a stored record. Each view declares its own. */
// biome-ignore lint/suspicious/noEmptyInterface: the views add to it by declaration merging
export interface SavedParts {}

export interface PartHandlers<T> {
  current(): T | undefined;
  /** Whether a stored value has the shape that the view relies on. */
  isValid(stored: unknown): boolean;
  /** Puts a saved value, or nothing, in the place of what the view has. */
  replace(saved: T | undefined): void;
  /** Adds to what an address has opened: a missing case, or what a link cannot hold of the same case. */
  merge(saved: T | undefined): void;
  /** Its name in a list of saved work. */
  title?(saved: T): string;
  /** What to keep when a lesson's case takes the place of the user's. By default, the lesson's alone. */
  afterLesson?(lessons: T, users: T | undefined): T;
}

export const views = new Map<ViewName, ViewHandlers>();
export const parts = new Map<keyof SavedParts, PartHandlers<unknown>>();

export function registerView(name: ViewName, handlers: ViewHandlers): void {
  views.set(name, handlers);
}

export function registerPart<Key extends keyof SavedParts>(
  key: Key,
  handlers: PartHandlers<SavedParts[Key]>,
): void {
  parts.set(key, handlers);
}
