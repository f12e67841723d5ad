import type { JSX } from "preact";
import { Design } from "../design/Design.tsx";
import { isDesigning, mission } from "../design/mission.ts";
import { notice } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Explanation } from "../ui/Term.tsx";
import { Compare } from "./Compare.tsx";
import { Header } from "./Header.tsx";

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
      {isDesigning.value && mission.value ? <Design mission={mission.value} /> : <Compare />}
      <Explanation />
    </>
  );
}
