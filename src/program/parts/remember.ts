import { sameFields } from '../same-value'

/**
 * Caches one result for each `key`, for as long as that object lives. The result is computed again
 * when `isCurrent` is false, which by default is when a field of `input` has changed.
 */
export function remember<Key, Input = void, Value = unknown>(
  compute: (key: Key, input: Input) => Value,
  isCurrent = (before: Input, now: Input, _value: Value): boolean => sameFields(before, now),
): (key: Key, input: Input) => Value {
  const results = new WeakMap<object, { input: Input; value: Value }>()
  return (key, input) => {
    const last = results.get(key as object)
    if (last && isCurrent(last.input, input, last.value)) return last.value
    const value = compute(key, input)
    if (Object(key) === key) results.set(key as object, { input, value })
    return value
  }
}
