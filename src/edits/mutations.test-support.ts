import fc from "fast-check";
import { ConflictError, InputError } from "../errors.ts";

const ODD_VALUES = [
  ...[0, 1, -1, 2, 0.5, 1e-9, 117, 118, 2 ** 31, 2 ** 53 - 1, 5e-324, 1e15, -1e15, 1e100, -1e100, 1e308],
  ...["", "sales", "price", "__proto__", "-100%", "+1000000%", `+${"9".repeat(400)}%`, "year", "day"],
  ...["2024", "2024-01-14", "2024-02-30", "2024-W54", "2024-Q5", "1000-01-01", "2024-03-05T24:00Z"],
  ...["1/x", "10^99*x", "-x^x^x", "(".repeat(900), "anchor", "total", "average", "scale", "lock"],
  ...[null, true, false, undefined, [], [[]], [null], {}],
];

function pathsIn(value: unknown): string[][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}

const isLike = (a: unknown) => (b: unknown) => typeof a === typeof b;
const valueAt = (root: unknown, path: readonly string[]): unknown =>
  path.reduce((inner, key) => Object(inner)[key], root);

/** JSON like `original` with a few values replaced, mostly by ones of the same type so that checks are passed. */
export function mutationsOf(original: unknown): fc.Arbitrary<string> {
  const change = fc
    .constantFrom(...pathsIn(original))
    .chain((path) =>
      fc.tuple(
        fc.constant(path),
        fc.oneof(
          { arbitrary: fc.constantFrom(...ODD_VALUES.filter(isLike(valueAt(original, path)))), weight: 5 },
          { arbitrary: fc.constantFrom(...ODD_VALUES), weight: 1 },
        ),
      ),
    );
  return fc.array(change, { minLength: 1, maxLength: 2 }).map((changes) => {
    const copy = structuredClone(original);
    for (const [path, value] of changes) {
      Reflect.set(Object(valueAt(copy, path.slice(0, -1))), path[path.length - 1], structuredClone(value));
    }
    return JSON.stringify(copy);
  });
}

/** Whether the work gave a result. Any failure but a clear refusal is thrown on. */
export async function succeeds(work: () => unknown): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    const isRefusal = error instanceof InputError || error instanceof ConflictError;
    if (isRefusal && !/undefined|NaN|\[object/.test(error.message)) return false;
    throw error;
  }
}
