// The choice of view, its own tools, and what can be done with the whole case.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { EXAMPLES } from "../design/examples.ts";
import { emptyMission, isDesigning, mission, openMission } from "../design/mission.ts";
import { design, sketch } from "../design/solving.ts";
import { Toolbar } from "../design/Toolbar.tsx";
import { download } from "../download.ts";
import { isoDate } from "../format.ts";
import logo from "../logo.svg";
import { readAddress } from "../state/address.ts";
import { answer } from "../state/answers.ts";
import { setupOf } from "../state/case.ts";
import { currentAddress } from "../state/history.ts";
import { notice, open, trip } from "../state/store.ts";
import { switchTheme } from "../state/theme.ts";
import { Tabs } from "../ui/Choice.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { RouteChoice } from "./RouteChoice.tsx";

export function Header(): JSX.Element {
  return (
    <header>
      <h1>
        <img src={logo} alt="" width={26} height={26} />
        Thrustline
      </h1>
      <Tabs
        label="View"
        value={isDesigning.value ? "design" : "compare"}
        options={[
          ["compare", "Compare"],
          ["design", "Design"],
        ]}
        choose={switchTo}
      />
      {isDesigning.value ? <Toolbar /> : <RouteChoice />}
      <div class="actions">
        {!isDesigning.value && (
          <IconButton
            icon="edit"
            label="Open in Design"
            written
            onClick={() => trip.value && openMission(setupOf(trip.value).mission)}
          />
        )}
        <IconButton icon="save" label="Save" written onClick={save} />
        <CopyLink />
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      </div>
    </header>
  );
}

function switchTo(view: "compare" | "design"): void {
  if (view === "compare" && !trip.value) open(readAddress(""));
  if (view === "design" && !mission.value) openMission(EXAMPLES.get("mars_ceres_10kw") ?? emptyMission());
  isDesigning.value = view === "design";
}

/** Downloads the result on screen, which the command line and the package also read. With no result, the mission. */
function save(): void {
  const designed = design.value?.of === mission.value ? design.value?.result : mission.value;
  const compared =
    answer.value &&
    [answer.value.trip.from, answer.value.trip.to, isoDate(answer.value.trip.depart)].join("-");
  const [name, text] = isDesigning.value
    ? [String(mission.value?.name ?? "mission"), sketch.value?.result ?? JSON.stringify(designed)]
    : [compared, JSON.stringify(answer.value?.low_thrust)];
  if (name !== undefined) download(name, "json", text);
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
