/**
 * For a step that other work depends on. If it throws, the error is noted and it is tried once more,
 * since not every fault is in the state. Gives nothing if it throws again.
 */
export function withSecondTry<Value>(
  work: () => Value,
  note: (error: unknown) => void,
): Value | undefined {
  for (const isFirst of [true, false]) {
    try {
      return work()
    } catch (error) {
      if (isFirst) note(error)
    }
  }
}
