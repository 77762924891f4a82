/** Works a value out once for each object, and again only if the second argument is another. */
export function memoize<Key extends object, Value, Other = void>(
  compute: (key: Key, other: Other) => Value,
): (key: Key, other: Other) => Value {
  const known = new WeakMap<Key, { other: Other; value: Value }>();
  return (key, other) => {
    const found = known.get(key);
    if (found && found.other === other) return found.value;
    const value = compute(key, other);
    known.set(key, { other, value });
    return value;
  };
}
