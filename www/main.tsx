import { render } from "preact";
import { startSolving } from "./design/solving.ts";
import { startSpirals } from "./spiral/transfer.ts";
import { startAnswers } from "./state/answers.ts";
import { followAddress } from "./state/history.ts";
import { startPanels } from "./state/panels.ts";
import { startPorkchop } from "./state/porkchop.ts";
import { startStudies } from "./studies/running.ts";
import { App } from "./views/App.tsx";

startAnswers();
startPorkchop();
startPanels();
startSolving();
startStudies();
startSpirals();
followAddress();
const root = document.getElementById("app");
if (root) render(<App />, root);
