// The Design view, with a tab for each study of its mission.

import type { JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { Design, type Study } from "../design/Design.tsx";
import { RacePanel } from "./RacePanel.tsx";
import { SearchPanel } from "./SearchPanel.tsx";
import { SweepPanel } from "./SweepPanel.tsx";

const STUDIES: Study[] = [
  { label: "Search", Panel: SearchPanel },
  { label: "Trade study", Panel: SweepPanel },
  { label: "Race", Panel: RacePanel },
];

export const DesignWithStudies = ({ mission }: { mission: MissionFile }): JSX.Element => (
  <Design mission={mission} studies={STUDIES} />
);
