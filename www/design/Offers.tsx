// The smallest changes that make an impossible mission fly, each as a button.

import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Offer } from "../../pkg/thrustline.js";
import { askAll } from "../engine/batch.ts";
import { Lane } from "../engine/lane.ts";
import { button } from "../ui/Dialog.tsx";
import { fieldName } from "./fieldNames.ts";
import { edit, origin } from "./mission.ts";
import type { Answer } from "./solving.ts";

const lane = new Lane(100);

/** The solve then starts from the flight that proved the offer. */
function take({ changes, result }: Offer): void {
  batch(() => {
    edit(Object.fromEntries(changes));
    origin.value = result;
  });
}

export function Offers({ refusal }: { refusal: Answer }): JSX.Element {
  const [found, setFound] = useState<{ of: Answer; offers: Offer[] }>();
  useEffect(
    () =>
      askAll(
        [lane],
        [JSON.stringify(refusal.result)],
        (file) => (engine) => engine.offers(file),
        (_, { value = [] }) => setFound({ of: refusal, offers: value }),
      ),
    [refusal],
  );
  const offers = found?.of === refusal ? found.offers : undefined;
  const label = ({ words }: Offer): string =>
    words.replaceAll(/`(.*?)`/g, (_, path) => fieldName(path, refusal.of)).replace("V-infinity", "V∞");
  return (
    <p class="remedies" aria-live="polite">
      {!offers && "Looking for the smallest change that flies…"}
      {offers?.length === 0 && "No one change of the engine, the dates or a limit was found to fly."}
      {offers?.length ? "It flies with" : null}
      {offers?.map((offer) => button(label(offer), () => take(offer)))}
    </p>
  );
}
