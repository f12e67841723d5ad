// The rules of the input files, as the engine publishes them in its schema.

import schema from "../../schema/mission.schema.json" with { type: "json" };

export interface Choice {
  const: string | boolean;
  title: string;
}

/** One key of a file. `Key` in src/input/key.rs explains each part. */
export interface Key {
  key: string;
  title: string;
  unit: string;
  control:
    | "number"
    | "count"
    | "numbers"
    | "quantity"
    | "limits"
    | "choice"
    | "subset"
    | "model"
    | "body"
    | "from_node"
    | "to_node";
  minimum?: number;
  maximum?: number;
  choices?: Choice[];
  /** Of a model of the user's own. */
  keys?: Key[];
  blank?: string;
  default?: number;
  initial?: unknown;
  rare?: boolean;
  instead_of?: string;
  needs?: string;
  /** The last node cannot have it. */
  never_last?: boolean;
}

/** One value of a key such as `type`, and the keys that go with that value. */
export interface Variant {
  const: string;
  title: string;
  "x-keys": Key[];
  /** Of a type of propulsion: whether it needs a `power`, and the keys that it adds to the spacecraft. */
  "x-needs-power"?: boolean;
  "x-spacecraft-keys"?: Key[];
  /** Of a method: the one type of propulsion that it can fly. */
  "x-only-for"?: string;
}

type WithVariants =
  "NodeKind" | "ConstraintKind" | "ObjectiveName" | "PropulsionKind" | "PowerKind" | "MethodName" | "Spacing";
type WithKeys =
  "MissionFile" | "LegSettings" | "SpacecraftFile" | "TransferFile" | "TransferSolver" | "OrbitFile";

export const variantsOf = (type: WithVariants): Variant[] =>
  schema.$defs.Forms.const[type].oneOf as Variant[];
export const keysOf = (type: WithKeys): Key[] => schema.$defs.Forms.const[type]["x-keys"] as Key[];

export const variantOf = (type: WithVariants, name: unknown): Variant | undefined =>
  variantsOf(type).find((variant) => variant.const === name);

export const keysOfVariant = (type: WithVariants, name: unknown): Key[] =>
  variantOf(type, name)?.["x-keys"] ?? [];

export const MAX_NODES = schema.$defs.MissionFile.properties.nodes.maxItems;
