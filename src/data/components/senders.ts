// The components that send writes.
import { type Observer, sameValue } from '../../part'
import type { Link } from './connect'
import type { ComponentsState, Sent, Step } from './state'

interface Handlers<Value, Failure> {
  readonly then?: (value: Value) => void
  readonly error?: (error: Failure) => void
}

/** What `useWrite` gives a component. */
export interface Sender<Input, Value, Failure = unknown> {
  /** Hands the write to the cache. The handlers are called only while the component is there. */
  readonly send: (input: Input, handlers?: Handlers<Value, Failure>) => void
  /** One of this component's writes has yet to end. */
  readonly sending: boolean
  /** The reply to its last write. */
  readonly value: Value | undefined
  /** Why its last write failed, or one that overlapped with that. The next `send` clears it. */
  readonly error: Failure | undefined
}

type AnySender = Sender<unknown, unknown>

interface Memory {
  value?: AnySender
  isGone?: boolean
  /** The write that the rest is about, and the function that sends it. */
  name?: string
  send?: AnySender['send']
}

interface Owned {
  readonly memory: Memory
  readonly name: string
  handlers: Handlers<unknown, unknown> | undefined
}

interface Senders {
  readonly observe: (memory: Memory, write: { readonly name: string }) => Observer<AnySender>
  /** Calls the handlers of the writes that have ended, and the listeners. */
  readonly tell: (shown: ComponentsState) => void
  readonly difference: (state: ComponentsState) => Step | false
}

export function createSenders({
  ownIn,
  present,
  send,
  changed,
  report,
  writeNamed,
}: Link): Senders {
  const owned = new Map<number, Owned>()
  const listeners = new Set<() => void>()
  let told: ComponentsState['writes'] | undefined

  const start = (one: Owned, input: unknown): void => {
    const { writes } = ownIn(present())
    for (const { ticket, outcome } of writes)
      if (outcome && owned.get(ticket)?.memory === one.memory) owned.delete(ticket)
    // The lowest that is free, so that equal stories reach equal states.
    const taken = new Set(writes.map(({ ticket }) => ticket))
    let ticket = 1
    while (owned.has(ticket) || taken.has(ticket)) ticket++
    owned.set(ticket, one)
    changed()
    send({ type: 'sent', ticket, name: one.name, input })
  }

  const call = (handler: ((value: unknown) => void) | undefined, value: unknown): void => {
    try {
      handler?.(value)
    } catch (error) {
      report(error)
    }
  }

  /**
   * A change of user fails the pending writes first, and clears them next. A handler that ran in
   * between could show one user's input to the next, or send it again as theirs.
   */
  const failUnlessCleared = (sent: Sent, handler: Handlers<unknown, unknown>['error']): void =>
    void Promise.resolve().then(
      () => ownIn(present()).writes.includes(sent) && call(handler, sent.outcome!.value),
    )

  return {
    observe(memory, write) {
      if (!write?.name || !writeNamed(write.name).send)
        throw new TypeError('useWrite takes what write() has made.')
      const { name } = write
      if (memory.name !== name) {
        memory.name = name
        memory.send = (input, handlers) => start({ memory, name, handlers }, input)
      }
      const { send } = memory
      return {
        select(state) {
          const outcomes = ownIn(state)
            .writes.filter(({ ticket }) => owned.get(ticket)?.memory === memory)
            .map(({ outcome }) => outcome)
          const last = outcomes.at(-1)
          const value = {
            send: send!,
            sending: outcomes.includes(undefined),
            value: last?.ok ? last.value : undefined,
            error: outcomes.findLast((outcome) => outcome?.ok === false)?.value,
          }
          return sameValue(memory.value, value) ? memory.value! : (memory.value = value)
        },
        subscribe(listener) {
          memory.isGone = false
          listeners.add(listener)
          changed()
          return () => {
            memory.isGone = true
            listeners.delete(listener)
            changed()
          }
        },
      }
    },

    tell(shown) {
      if (told !== (told = shown.writes)) for (const listener of listeners) listener()
      for (const sent of ownIn(present()).writes) {
        const { ticket, outcome } = sent
        const one = owned.get(ticket)
        if (!outcome || !one?.handlers || one.memory.isGone) continue
        const { then, error } = one.handlers
        one.handlers = undefined
        if (outcome.ok) call(then, outcome.value)
        else failUnlessCleared(sent, error)
      }
    },

    difference({ writes }) {
      for (const [ticket, { memory }] of owned) if (memory.isGone) owned.delete(ticket)
      const tickets = writes.map(({ ticket }) => ticket).filter((ticket) => !owned.has(ticket))
      return tickets.length > 0 && { type: 'released', tickets }
    },
  }
}
