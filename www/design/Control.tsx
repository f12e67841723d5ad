// One entry of a form, as boxes or a menu.

import type { JSX } from "preact";
import type { MissionFile } from "../../pkg/thrustline.js";
import { evaluate } from "../arithmetic.ts";
import { capitalized, isoDate, parseDate } from "../format.ts";
import { today } from "../state/store.ts";
import { Tabs } from "../ui/Choice.tsx";
import { Field } from "../ui/Field.tsx";
import type { Entry } from "./forms.ts";
import { edit } from "./mission.ts";
import { isRecord, valueAt } from "./paths.ts";
import { design, fault } from "./solving.ts";

interface Props {
  entry: Entry;
  mission: MissionFile;
}

const errorAt = (path: string): string | undefined =>
  fault.value?.field?.replace(/\[\d+\]$/, "") === path ? capitalized(fault.value.message) : undefined;

/** The value of what was typed, or else what is wrong with it. An empty box has no value. */
function read(kind: Entry["kind"], text: string): { value: unknown } | string {
  if (!text.trim()) return { value: undefined };
  if (kind === "text") return { value: text };
  if (kind === "date") {
    const jd = parseDate(text);
    return { value: jd ? isoDate(jd) : text.trim() };
  }
  const numbers = (kind === "list" ? text.split(";") : [text]).map(evaluate);
  if (numbers.includes(undefined))
    return kind === "list"
      ? "Write numbers with ; between them"
      : "Write a number, or a sum such as 2*365.25";
  return { value: kind === "list" ? numbers : numbers[0] };
}

function Box({
  entry,
  mission,
  caption,
  set,
}: Props & { caption?: string; set?(value: unknown): void }): JSX.Element {
  const { path, kind, label, unit, blank } = entry;
  const value = valueAt(mission, path);
  const accept = (text: string): string | undefined => {
    const typed = read(kind, text);
    if (typeof typed === "string") return typed;
    if (set) set(typed.value);
    else edit({ [path]: typed.value });
  };
  const text = Array.isArray(value) ? value.join("; ") : isRecord(value) ? "" : String(value ?? "");
  const isNumeric = kind !== "text" && kind !== "date" && kind !== "list";
  return (
    <Field
      name={label}
      caption={caption}
      unit={unit || (isNumeric ? "" : undefined)}
      blank={blank}
      value={text}
      error={errorAt(path)}
      accept={accept}
    />
  );
}

function Choice({ entry: { path, label, options = [], also }, mission }: Props): JSX.Element {
  const value = valueAt(mission, path);
  const found = options.findIndex(
    ([option]) =>
      option === value ||
      (typeof option === "string" && option.toLowerCase() === String(value).toLowerCase()),
  );
  // A file may hold what the menu does not offer, such as a comet by its short name.
  const all =
    found < 0 && (value !== undefined || /^nodes.*body$/.test(path))
      ? [...options, [value, String(value ?? "A given state")] as const]
      : options;
  const problem = errorAt(path);
  return (
    <div class="field">
      <span class="caption">{label}</span>
      <select
        aria-label={label}
        aria-invalid={problem !== undefined}
        value={all === options ? Math.max(0, found) : options.length}
        onChange={({ currentTarget: { selectedIndex } }) => {
          const [chosen] = all[selectedIndex] ?? [];
          edit({ [path]: chosen, ...also?.(chosen) });
        }}
      >
        {all.map(([, name], index) => (
          <option key={name} value={index}>
            {name}
          </option>
        ))}
      </select>
      {problem && (
        <span class="problem" role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}

/** What the optimizer last chose for a quantity, so that fixing it changes nothing. */
function chosenValue(path: string): unknown {
  const [result, [, index, key] = []] = [design.value?.result, /^nodes\[(\d+)\]\.(\w+)$/.exec(path) ?? []];
  const event = result?.events?.[Number(index)];
  if (key === "date") return isoDate(event?.jd_tdb ?? today());
  const ofCraft = path.endsWith("isp_s")
    ? result?.isp_s
    : path.endsWith("mass_kg")
      ? result?.events?.[0]?.mass_kg
      : result?.power_kw;
  const value = key ? (valueAt(event?.entry, key) ?? valueAt(event, key)) : ofCraft;
  return typeof value === "number" ? Number(value.toPrecision(6)) : undefined;
}

function Bounded({ entry, mission }: Props): JSX.Element {
  const { path, kind, label } = entry;
  const value = valueAt(mission, path);
  const isFree =
    kind === "limits" ||
    isRecord(value) ||
    ((kind === "date" || entry.blank === "any") && value === undefined);
  const bounds = isRecord(value) ? value : { min: value, max: value };
  const part = (key: string, caption: string): JSX.Element => (
    <Box
      entry={{
        ...entry,
        path: isRecord(value) ? `${path}.${key}` : path,
        label: `${label}, ${caption.toLowerCase()}`,
        blank: key === "guess" ? "auto" : "any",
      }}
      mission={mission}
      caption={caption}
      set={(typed) => edit({ [path]: JSON.parse(JSON.stringify({ ...bounds, [key]: typed })) })}
    />
  );
  const problem = isRecord(value) && errorAt(path);
  return (
    <div class={`bounded ${kind}`}>
      <span class="title">{label}</span>
      {kind !== "limits" && (
        <Tabs
          label={`${label} is`}
          value={isFree ? "free" : "fixed"}
          options={[
            ["fixed", "Fixed"],
            ["free", "Free"],
          ]}
          choose={(mode) =>
            (mode === "free") !== isFree &&
            edit({
              [path]: isFree
                ? (chosenValue(path) ?? bounds.guess ?? bounds.min)
                : value === undefined
                  ? {}
                  : { guess: value },
            })
          }
        />
      )}
      <div class="parts">
        {isFree ? (
          <>
            {part("min", kind === "date" ? "Earliest" : "Least")}
            {part("max", kind === "date" ? "Latest" : "Most")}
            {kind !== "limits" && part("guess", "Guess")}
          </>
        ) : (
          <Box entry={entry} mission={mission} caption="" />
        )}
      </div>
      {problem && (
        <span class="problem" role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}

export function Control(props: Props): JSX.Element {
  const { kind } = props.entry;
  if (kind === "menu") return <Choice {...props} />;
  return kind === "quantity" || kind === "date" || kind === "limits" ? (
    <Bounded {...props} />
  ) : (
    <Box {...props} />
  );
}
