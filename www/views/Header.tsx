// The route, the launch window, and what can be done with the whole case.

import { computed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isoDate, monthOf } from "../format.ts";
import logo from "../logo.svg";
import { answer } from "../state/answers.ts";
import { PLANETS } from "../state/case.ts";
import { currentAddress } from "../state/history.ts";
import { chooseRoute, destination, notice, origin, stepWindow, trip } from "../state/store.ts";
import { switchTheme } from "../state/theme.ts";
import { IconButton } from "../ui/Icon.tsx";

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

const month = computed(() => trip.value && monthOf(trip.value.depart));

function RouteChoice(): JSX.Element | null {
  const [from, to] = [origin.value, destination.value];
  if (!from || !to) return null;
  const choice = (label: string, value: string, choose: (name: string) => void): JSX.Element => (
    <select aria-label={label} value={value} onChange={(event) => choose(event.currentTarget.value)}>
      {PLANETS.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
  return (
    <div class="route">
      <div class="group">
        {choice("From", from, (name) => chooseRoute({ from: name, to: name === to ? from : to }))}
        to
        {choice("To", to, (name) => chooseRoute({ from: name === from ? to : from, to: name }))}
        <IconButton
          icon="swap"
          label="Swap the planets"
          onClick={() => chooseRoute({ from: to, to: from })}
        />
      </div>
      <div class="group">
        <IconButton icon="previous" label="Previous launch window" onClick={() => stepWindow("previous")} />
        <span class="window">{month}</span>
        <IconButton icon="next" label="Next launch window" onClick={() => stepWindow("next")} />
        <button
          type="button"
          class="button"
          title="Go to the cheapest two-impulse transfer of this window"
          onClick={() => stepWindow("nearest")}
        >
          Best dates
        </button>
      </div>
    </div>
  );
}

/** Downloads the low-thrust result, which the command line and the package also read. */
function save(): void {
  if (!answer.value) return;
  const { low_thrust, trip: saved } = answer.value;
  const link = document.createElement("a");
  link.download = `${saved.from}-${saved.to}-${isoDate(saved.depart)}.json`.toLowerCase();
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
