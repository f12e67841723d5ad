import type { JSX } from "preact";
import { Design } from "../design/Design.tsx";
import { mission } from "../design/mission.ts";
import { Spiral } from "../spiral/Spiral.tsx";
import { transfer } from "../spiral/transfer.ts";
import { notice } from "../state/store.ts";
import { shownView } from "../state/view.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Explanation } from "../ui/Term.tsx";
import { Compare } from "./Compare.tsx";
import { Header } from "./Header.tsx";

function View(): JSX.Element {
  if (shownView.value === "design" && mission.value) return <Design mission={mission.value} />;
  if (shownView.value === "spiral" && transfer.value) return <Spiral file={transfer.value.file} />;
  return <Compare />;
}

export function App(): JSX.Element {
  return (
    <>
      <Header />
      {notice.value && (
        <div class="notice" role="alert">
          {notice.value}
          <IconButton
            icon="close"
            label="Dismiss"
            onClick={() => {
              notice.value = undefined;
            }}
          />
        </div>
      )}
      <View />
      <Explanation />
    </>
  );
}
