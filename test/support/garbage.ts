import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

/** Watches values without keeping them. `alive` collects the garbage, and counts what is left. */
export function watchGarbage() {
  const references: WeakRef<object>[] = []
  const seen = new WeakSet<object>()
  return {
    watch<Value extends object>(value: Value): Value {
      if (!seen.has(value)) references.push(new WeakRef(value))
      seen.add(value)
      return value
    },
    watched: () => references.length,
    async alive() {
      // A weak reference keeps its target until the end of the task that used it.
      for (let round = 0; round < 2; round++) {
        await new Promise((resolve) => setTimeout(resolve))
        collect()
      }
      return references.filter((reference) => reference.deref()).length
    },
  }
}
