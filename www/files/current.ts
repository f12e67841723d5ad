// The case on screen, as a file.

import { type CaseFile, views } from "../state/registry.ts";
import { shownView } from "../state/view.ts";
import { download } from "../ui/download.ts";

export const current = (): CaseFile | undefined => views.get(shownView.value)?.caseFile();

/** The command line and the package read the same file. */
export function save(): void {
  const now = current();
  if (now) download(now.title, "json", now.text);
}
