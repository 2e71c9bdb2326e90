// Joins the hooks of one running store to the part. Components mount and unmount outside the loop,
// so the state is compared with what is mounted, and one action makes up the difference. That also
// mends a state which a hot reload, an import or a change of user has put in place.
import type { Dispatch, Needs } from '../../index'
import type { Observer } from '../../part'
import type { Cache } from '../state/cache'
import type { Lookup } from './lookup'
import { createReaders } from './readers'
import { createSenders, type Sender } from './senders'
import { componentsAction, type ComponentsState, type Step } from './state'

type Fields = Readonly<Record<string, unknown>>

/** What the part needs of a running program. */
interface Running {
  readonly getState: () => unknown
  /** Under the devtools, the present state, whichever is shown. */
  readonly getPresent?: () => unknown
  readonly dispatch: Dispatch<unknown>
  readonly subscribe: (listener: () => void) => unknown
  readonly report: (error: unknown) => void
}

/** `memory` is an object that belongs to one hook of one component. */
export interface DataObservers {
  readonly read: (memory: object, needs: Needs) => Observer<unknown>
  readonly write: (
    memory: object,
    write: { readonly name: string },
  ) => Observer<Sender<never, unknown>>
}

/** For the core of the adapters, which calls it once for each store. */
export type Connect = (running: Running, parts: Fields) => DataObservers

/** What the readers and the senders share. */
export interface Link extends Lookup, Pick<Running, 'dispatch' | 'report'> {
  readonly cacheIn: (state: unknown) => Cache
  readonly ownIn: (state: unknown) => ComponentsState
  readonly present: () => unknown
  readonly send: (step: Step) => void
  /** Says that what is mounted has changed. The changes of one render become one action. */
  readonly changed: () => void
}

/** For half a second after a travel, the devtools drop what a view dispatches. These tries outlast that. */
const RETRIES = 8
const RETRY_AFTER = 100

export const connectTo = (dataPart: object, lookup: Lookup): Connect =>
  function connect({ getState, getPresent, dispatch, subscribe, report }, parts) {
    const fieldOf = (test: (part: { connect?: Connect }) => boolean): string | undefined =>
      Object.keys(parts).find((field) => test(parts[field] as object))
    const dataField = fieldOf((part) => part === dataPart)
    const ownField = fieldOf((part) => part.connect === connect)!
    if (!dataField)
      throw new TypeError('List the data that serveComponents was given in the same parts.')

    let isDue = false
    /** The last state that the listeners heard of, and the part's state when it last matched. */
    let heard: unknown
    let matched: ComponentsState | undefined

    const match = (retries: number): void => {
      isDue = false
      const state = getState()
      const own = link.ownIn(state)
      const steps = [readers.difference(own), senders.difference(own)].filter((step) => !!step)
      matched = own
      steps.forEach(link.send)
      if (steps.length && retries && getPresent?.() === state)
        setTimeout(() => match(retries - 1), RETRY_AFTER)
    }

    const listener = (): void => {
      const [before, state] = [heard, getState()]
      heard = state
      readers.tell(link.cacheIn(before), link.cacheIn(state))
      senders.tell(link.ownIn(state))
      if (link.ownIn(state) !== matched) link.changed()
    }

    const link: Link = {
      ...lookup,
      dispatch,
      report,
      cacheIn: (state) => (state as Fields)[dataField] as Cache,
      ownIn: (state) => (state as Fields)[ownField] as ComponentsState,
      present: () => getPresent?.() ?? getState(),
      send: (step) => dispatch(componentsAction(step)),
      changed() {
        // Not before a component has mounted, which on a server none does.
        if (!heard) {
          heard = getState()
          subscribe(listener)
        }
        if (!isDue) void Promise.resolve(RETRIES).then(match)
        isDue = true
      },
    }
    const readers = createReaders(link)
    const senders = createSenders(link)
    return { read: readers.observe, write: senders.observe }
  }
