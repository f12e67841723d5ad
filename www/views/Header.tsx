// The route, the launch window, and what can be done with the whole case.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isoDate } from "../format.ts";
import logo from "../logo.svg";
import { answer } from "../state/answers.ts";
import { currentAddress } from "../state/history.ts";
import { notice } from "../state/store.ts";
import { switchTheme } from "../state/theme.ts";
import { IconButton } from "../ui/Icon.tsx";
import { RouteChoice } from "./RouteChoice.tsx";

export function Header(): JSX.Element {
  return (
    <header>
      <h1>
        <img src={logo} alt="" width={26} height={26} />
        Thrustline
      </h1>
      <RouteChoice />
      <div class="actions">
        <IconButton icon="save" label="Save" written onClick={save} />
        <CopyLink />
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      </div>
    </header>
  );
}

/** Downloads the low-thrust result, which the command line and the package also read. */
function save(): void {
  if (!answer.value) return;
  const { low_thrust, trip: saved } = answer.value;
  const link = document.createElement("a");
  link.download = `${[saved.from, saved.to, isoDate(saved.depart)]
    .join("-")
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-")}.json`;
  link.href = URL.createObjectURL(new Blob([JSON.stringify(low_thrust)], { type: "application/json" }));
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

function CopyLink(): JSX.Element {
  const copied = useSignal(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(new URL(currentAddress() ?? "", location.href).href);
      copied.value = true;
      setTimeout(() => {
        copied.value = false;
      }, 1500);
    } catch {
      notice.value =
        "The browser would not copy the link. Copy the address bar instead: it holds the whole case.";
    }
  };
  return (
    <IconButton
      icon={copied.value ? "done" : "link"}
      label={copied.value ? "Copied" : "Copy link"}
      written
      onClick={copy}
    />
  );
}
