// The part through which components under a provider reach the cache.
import { Effect, type Next } from '../../index'
import type { Change, Description, Part } from '../../part'
import type { Data } from '../data'
import { plainError } from '../reads/reads'
import { cacheIn, type WithCache } from '../state/reading'
import { createLookup, type Lookup } from './lookup'
import { type Connect, connectTo } from './connect'
import { type ComponentsAction, componentsAction, type ComponentsState, type Step } from './state'

/** Made by `serveComponents`. List it in the `parts` of the root, beside the data. */
export interface Components {
  readonly part: Part<ComponentsState, ComponentsAction, WithCache> & { readonly connect: Connect }
}

const scopeOf = (ticket: number): string => `components[${ticket}]`

function update(
  { needOf, writeNamed }: Lookup,
  state: ComponentsState,
  step: Step,
): Next<ComponentsState, ComponentsAction> {
  const { needs, writes } = state
  switch (step.type) {
    case 'needed': {
      const changed = new Set([...step.gained, ...step.lost].map((one) => needOf(one).id))
      const kept = needs.filter((wanted) => !changed.has(needOf(wanted).id))
      return [{ ...state, needs: [...kept, ...step.gained] }, []]
    }
    case 'sent': {
      const { ticket, name, input } = step
      const ended = (ok: boolean, value: unknown): ComponentsAction =>
        componentsAction({ type: 'ended', ticket, outcome: { ok, value } })
      const effect = writeNamed(name).send(input, {
        then: (value) => ended(true, value),
        error: (error) => ended(false, plainError(error)),
      })
      return [{ ...state, writes: [...writes, { ticket }] }, Effect.scope(scopeOf(ticket), effect)]
    }
    case 'ended': {
      const { ticket, outcome } = step
      const marked = writes.map((sent) => (sent.ticket === ticket ? { ticket, outcome } : sent))
      return [{ ...state, writes: marked }, []]
    }
    case 'released':
      // The write goes on. With nobody left to show its failure, the cache reports that.
      return [
        { ...state, writes: writes.filter(({ ticket }) => !step.tickets.includes(ticket)) },
        step.tickets.flatMap((ticket) => Effect.cancel(scopeOf(ticket))),
      ]
    case 'cleared':
      return [{ needs, writes: writes.filter(({ outcome }) => !outcome) }, []]
  }
}

/**
 * A new cache, as for a new user, is not given the old one's needs. The components that stay ask
 * again, so nothing is loaded for a page that leaves with its user.
 */
function follow(
  state: ComponentsState,
  { before, parent, contextOf }: Change<ComponentsState, WithCache>,
): Next<ComponentsState, never> {
  const isServed = state.needs.length > 0 && state.needs === before.needs
  return [
    isServed && !cacheIn(contextOf(parent)).needed.length ? { ...state, needs: [] } : state,
    [],
  ]
}

function describe({ action: step }: ComponentsAction): Description | undefined {
  if (step.type === 'sent') return { name: `component sends ${step.name}`, input: step.input }
  if (step.type !== 'needed') return
  const [verb, list] = step.gained.length ? ['need', step.gained] : ['no longer need', step.lost]
  const names = [...new Set(list.map(({ name }) => name))].join(', ')
  return {
    name: `components ${verb} ${names}`,
    input: list.length === 1 ? list[0].input : undefined,
  }
}

/**
 * Lets the components under a provider use `useRead` and `useWrite`. What they read counts as the
 * program's needs for as long as they are mounted.
 *
 * @example
 * const app = compose({ parts: { data, components: serveComponents(data) } })
 */
export function serveComponents(
  data: Pick<Data<never, unknown>, 'part' | 'definitions'>,
): Components {
  if (!data?.definitions) throw new TypeError('serveComponents takes what createData has made.')
  const lookup = createLookup(data.definitions)
  return {
    part: {
      types: ['components'],
      init: () => [{ needs: [], writes: [] }, []],
      update: (state, { action }) => update(lookup, state, action),
      needs: ({ needs }) => lookup.needsOf(needs),
      follow,
      // What the server has replied to one user is not for the next.
      onUser: () => Effect.from({ action: componentsAction({ type: 'cleared' }) }),
      tools: { describe },
      input: () => null,
      connect: connectTo(data.part, lookup),
    },
  }
}
