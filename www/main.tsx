import { render } from "preact";
import { startAnswers } from "./state/answers.ts";
import { followAddress } from "./state/history.ts";
import { App } from "./views/App.tsx";

startAnswers();
followAddress();
const root = document.getElementById("app");
if (root) render(<App />, root);
