// Opens a mission, an orbit transfer or a result of either, in the view that it belongs to.

import { openMission, readMission } from "../design/mission.ts";
import { openTransfer, readTransfer } from "../spiral/transfer.ts";
import { notice } from "./store.ts";

const MOST_MEGABYTES = 100;

/** UTF-16 if it has that byte-order mark, UTF-8 if it is valid as that, or else Windows-1252. */
function decode(bytes: ArrayBuffer): string {
  const [first] = new Uint8Array(bytes);
  const encoding = first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** False if the text is none of them. */
export function openText(text: string): boolean {
  const transfer = readTransfer(text);
  const designed = transfer ? undefined : readMission(text);
  if (transfer) openTransfer(transfer.file, transfer.isResult ? text : undefined);
  if (designed) openMission(designed.mission, designed.isResult ? text : undefined);
  return Boolean(transfer ?? designed);
}

export async function openFile(file: File): Promise<void> {
  const text = file.size > 1e6 * MOST_MEGABYTES ? "" : decode(await file.arrayBuffer());
  notice.value = openText(text)
    ? undefined
    : `${file.name} is not a mission or a result: those are JSON, of at most ${MOST_MEGABYTES} MB.`;
}
