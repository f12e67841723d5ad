// The choice of view, its own tools, and what can be done with the whole case.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { emptyMission, mission, openMission } from "../design/mission.ts";
import { design, sketch } from "../design/solving.ts";
import { Toolbar } from "../design/Toolbar.tsx";
import { download } from "../download.ts";
import { MISSIONS, SPIRALS } from "../examples.ts";
import { isoDate } from "../format.ts";
import logo from "../logo.svg";
import { openTransfer, picture, transfer } from "../spiral/transfer.ts";
import { readAddress } from "../state/address.ts";
import { answer } from "../state/answers.ts";
import { setupOf } from "../state/case.ts";
import { currentAddress } from "../state/history.ts";
import { notice, open, trip } from "../state/store.ts";
import { switchTheme } from "../state/theme.ts";
import { isComparing, isDesigning, shownView, type ViewName } from "../state/view.ts";
import { Tabs } from "../ui/Choice.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { Library } from "./Library.tsx";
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
        value={shownView.value}
        options={[
          ["compare", "Compare"],
          ["design", "Design"],
          ["spiral", "Spiral"],
        ]}
        choose={switchTo}
      />
      {isComparing.value && <RouteChoice />}
      {isDesigning.value && <Toolbar />}
      {shownView.value === "spiral" && (
        <div class="group">
          <Library label="Transfer" name={transfer.value?.file.name} examples={SPIRALS} choose={openSpiral} />
        </div>
      )}
      <div class="actions">
        {isComparing.value && (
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

function openSpiral(key: string): void {
  const example = SPIRALS.get(key);
  if (example) openTransfer(example);
}

function switchTo(view: ViewName): void {
  if (view === "compare" && !trip.value) open(readAddress(""));
  if (view === "design" && !mission.value) openMission(MISSIONS.get("mars_ceres_10kw") ?? emptyMission());
  if (view === "spiral" && !transfer.value) openSpiral("gto_geo_quick");
  shownView.value = view;
}

/** Downloads the result on screen, which the command line and the package also read. With no result, the mission. */
function save(): void {
  if (shownView.value === "spiral") {
    const [file, shown] = [transfer.value?.file, picture.value];
    download(
      String(file?.name ?? "spiral"),
      "json",
      shown && shown.of === file ? shown.file : JSON.stringify(file),
    );
    return;
  }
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
