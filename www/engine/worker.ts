// The script of every Worker.

import { expose } from "comlink";
import { engine } from "./api.ts";

expose(engine);
