// The case on screen, as a file.

import { mission } from "../design/mission.ts";
import { design, sketch } from "../design/solving.ts";
import { isoDate } from "../format.ts";
import { picture, transfer } from "../spiral/transfer.ts";
import { answer } from "../state/answers.ts";
import { shownView } from "../state/view.ts";
import { download } from "./download.ts";

export interface Current {
  title: string;
  /** The mission, or the orbit transfer. */
  inputs: object;
  /** The result, or the iterate that is shown. With neither, the inputs. */
  text: string;
}

export function current(): Current | undefined {
  if (shownView.value === "compare") {
    const { trip, low_thrust: result } = answer.value ?? {};
    return (
      trip &&
      result && {
        title: `${trip.from} to ${trip.to}, ${isoDate(trip.depart)}`,
        inputs: result.mission,
        text: JSON.stringify(result),
      }
    );
  }
  const inputs = shownView.value === "design" ? mission.value : transfer.value?.file;
  if (!inputs) return undefined;
  const [solved, drawn] = [design.value, picture.value];
  const designed =
    sketch.value?.result ?? (solved?.of === inputs ? JSON.stringify(solved.result) : undefined);
  const text = shownView.value === "design" ? designed : drawn?.of === inputs ? drawn.file : undefined;
  return { title: String(inputs.name ?? "Mission"), inputs, text: text ?? JSON.stringify(inputs) };
}

/** The command line and the package read the same file. */
export function save(): void {
  const now = current();
  if (now) download(now.title, "json", now.text);
}
