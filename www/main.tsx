import { effect } from "@preact/signals";
import { render } from "preact";
import { startSolving } from "./design/solving.ts";
import { moduleOf } from "./engine/modules.ts";
import { takeDropsAndPastes } from "./files/open.ts";
import { printSummaries } from "./files/print.ts";
import { keepOffline } from "./offline/register.ts";
import { startSpirals } from "./spiral/transfer.ts";
import { startAnswers } from "./state/answers.ts";
import { followAddress } from "./state/history.ts";
import { startPanels } from "./state/panels.ts";
import { startPorkchop } from "./state/porkchop.ts";
import { mode } from "./state/view.ts";
import { startStudies } from "./studies/running.ts";
import { togglePresenting } from "./views/Actions.tsx";
import { App } from "./views/App.tsx";

function followMode(): void {
  effect(() => {
    document.documentElement.className = mode.value ?? "";
  });
  addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && mode.value === "present" && togglePresenting(),
  );
}

// In a browser that lacks what the page needs, check.js has put a message in its place.
const root = document.getElementById("app");
if (root) {
  if (!/design=|spiral=/.test(location.hash)) void moduleOf("compare");
  const parts = [startAnswers, startPorkchop, startPanels, startSolving, startStudies, startSpirals];
  for (const start of [...parts, followMode, takeDropsAndPastes, printSummaries, keepOffline]) start();
  void followAddress();
  render(<App />, root);
}
