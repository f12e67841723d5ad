import type { JSX } from "preact";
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
      <Compare />
      <Explanation />
    </>
  );
}
