/** Web storage throws where it is blocked or full. What is kept there is only a convenience. */
export function quietly<Value>(access: () => Value): Value | null {
  try {
    return access();
  } catch {
    return null;
  }
}
