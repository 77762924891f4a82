/** For a call whose failure does not matter, such as to web storage that is blocked or full. */
export function quietly<Value>(access: () => Value): Value | null {
  try {
    return access();
  } catch {
    return null;
  }
}
