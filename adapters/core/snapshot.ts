// Vue and Svelte keep an app's objects behind proxies, and change them in place. A program's state
// must not hold such an object.
import type { Sender } from '../../src/data/components/senders'
import type { Observer } from '../../src/program/observer'
import { isPlain } from '../../src/program/same-value'
import type { Connection } from './connection'

/** A copy of the plain objects and arrays in a value. What is under a symbol stays as it is. */
export function snapshot<Value>(value: Value, copies = new Map<unknown, unknown>()): Value {
  if (!isPlain(value)) return value
  if (!copies.has(value)) {
    const copy = (Array.isArray(value) ? [] : { ...value }) as Record<string, unknown>
    copies.set(value, copy)
    for (const [key, member] of Object.entries(value))
      Object.defineProperty(copy, key, { ...OPEN, value: snapshot(member, copies) })
  }
  return copies.get(value) as Value
}

/** A key such as `__proto__` is defined, since assigning it would change the copy's prototype. */
const OPEN = { enumerable: true, writable: true, configurable: true }

/** A write as Vue and Svelte give it: one object, whose members follow the observer's value. */
export const liveSender = <Input, Value, Failure>(
  current: () => Sender<Input, Value, Failure>,
): Sender<Input, Value, Failure> => ({
  send: (input, handlers) => current().send(snapshot(input), handlers),
  get sending() {
    return current().sending
  },
  get value() {
    return current().value
  },
  get error() {
    return current().error
  },
})

/** What a hook watches, given its connection and its memory. */
export type Observe<State, Action, Value> = (
  connection: Connection<State, Action>,
  memory: object,
) => Observer<Value, State>
