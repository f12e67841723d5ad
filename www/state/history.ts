// Keeps the address and the case the same, both ways.

import { batch, effect } from "@preact/signals";
import { mission } from "../design/mission.ts";
import { openText } from "../files/open.ts";
import { transfer } from "../spiral/transfer.ts";
import { FORMAT, readAddress } from "./address.ts";
import { keepSaving, loadWork, withSession } from "./storage.ts";
import { notice, open } from "./store.ts";
import { lesson, MODES, mode, shownView } from "./view.ts";
import { addWork, compareAddress, enterLesson, leaveLesson, putWork, showView, type Work } from "./work.ts";

/** A drag makes one entry in the history, when it has paused this long. */
const PAUSE_MS = 350;
/** Longer addresses are cut short by some browsers, and by most mail. */
const MOST_LETTERS = 80_000;
/** With no case in the address, the page waits this long for the saved one. */
const STORAGE_MS = 1500;
const PENDING_KEY = "thrustline.1.pending";

function caseAddress(): string | undefined {
  const name = shownView.value;
  if (lesson.value) return `#${new URLSearchParams({ v: FORMAT, lesson: lesson.value })}`;
  if (name === "compare") return compareAddress();
  const file = name === "design" ? mission.value : transfer.value?.file;
  return file && `#${new URLSearchParams({ v: FORMAT, [name]: JSON.stringify(file) })}`;
}

/** A case that is too large for a link is only named, and comes from the browser's storage. */
export function currentAddress(as = mode.value): string | undefined {
  const whole = caseAddress();
  const address = whole && whole.length > MOST_LETTERS ? `#v=${FORMAT}&kept=${shownView.value}` : whole;
  return address && as ? address.replace(`#v=${FORMAT}`, `$&&mode=${as}`) : address;
}

const fieldsNow = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));
const namesNoCase = (): boolean =>
  [...fieldsNow().keys()].every((key) => ["v", "mode", "kept"].includes(key));

/** The case that an address leads to replaces it, or Back could never get past that address. */
let arriving = true;

function arrive(saved?: Work): void {
  arriving = true;
  const [fields, link] = [fieldsNow(), readAddress(location.hash)];
  const [text, key] = [fields.get("design") ?? fields.get("spiral"), fields.get("lesson")];
  mode.value = MODES.find((name) => name === fields.get("mode"));
  if (key !== null) {
    enterLesson(key || "?");
  } else if (saved && namesNoCase()) {
    putWork(saved);
  } else if (fields.has("kept")) {
    notice.value =
      "That case was too large for a link, and this browser does not have it. Open its file instead.";
    showView(shownView.value);
  } else {
    batch(() => {
      leaveLesson();
      if (text !== null && openText(text)) {
        notice.value = link.problem;
        return;
      }
      const cut = "The mission in this link could not be read. It may have been cut short.";
      shownView.value = "compare";
      open({
        ...link,
        problem: text === null ? (link.problem ?? (namesNoCase() ? notice.value : undefined)) : cut,
      });
    });
  }
}

function follow(): (() => void) | undefined {
  const address = currentAddress();
  if (!address) return;
  const bare = (hash: string): string => hash.replace(/&view=.*/, "").replace(/&mode=\w+/, "");
  const write = (): void => {
    // A frame shares its history with the page round it.
    const isNewCase = !arriving && mode.peek() !== "embed" && bare(address) !== bare(location.hash);
    history[isNewCase ? "pushState" : "replaceState"](null, "", address);
    arriving = false;
  };
  if (arriving) return void write();
  const timer = setTimeout(write, PAUSE_MS);
  return () => clearTimeout(timer);
}

/** A reload just after a change would come back to the address before it. */
function catchUp(): void {
  const [before, after] = withSession((storage) => storage.getItem(PENDING_KEY))?.split(" ") ?? [];
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (after && before === location.hash && arrival?.type === "reload") history.replaceState(null, "", after);
  addEventListener("pagehide", () =>
    withSession((storage) => storage.setItem(PENDING_KEY, `${location.hash} ${currentAddress() ?? ""}`)),
  );
}

export async function followAddress(): Promise<void> {
  catchUp();
  const loading = fieldsNow().get("mode") === "embed" ? undefined : loadWork();
  const patience = new Promise<undefined>((resolve) => setTimeout(resolve, STORAGE_MS));
  const early = namesNoCase() ? await Promise.race([loading, patience]) : undefined;
  arrive(early);
  effect(follow);
  addEventListener("hashchange", () => arrive());
  const saved = await loading;
  if (saved && !early) addWork(saved);
  keepSaving();
}
