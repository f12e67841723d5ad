// Values inside a mission, by the paths that the engine's messages use, such as `nodes[1].date.min`.

const keysOf = (path: string): (string | number)[] =>
  (path.match(/\w+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const child = (parent: unknown, key: string | number): unknown =>
  typeof parent === "object" && parent !== null ? Reflect.get(parent, key) : undefined;

export const valueAt = (root: unknown, path: string): unknown =>
  keysOf(path).reduce(child, root) ?? undefined;

/** A copy with one value changed, or with it gone if it is undefined. */
export function withValue<T>(root: T, path: string, value: unknown): T {
  const set = (parent: unknown, [key, ...rest]: (string | number)[]): unknown => {
    if (key === undefined) return value;
    const inner = set(child(parent, key), rest);
    if (typeof key === "number")
      return Object.assign(Array.isArray(parent) ? [...parent] : [], { [key]: inner });
    const entries = Object.entries({ ...(isRecord(parent) ? parent : {}), [key]: inner });
    return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
  };
  return set(root, keysOf(path)) as T;
}

export const withValues = <T>(root: T, changes: Record<string, unknown>): T =>
  Object.entries(changes).reduce((before, [path, value]) => withValue(before, path, value), root);
