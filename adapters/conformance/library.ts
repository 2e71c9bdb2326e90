// The program that a provider is checked with: a count, books from a server, and two forms.
import {
  createData,
  pagedList,
  type Reading,
  resource,
  serveComponents,
  write,
} from '../../src/data/index'
import { createForm, keyedForms } from '../../src/form/index'
import { compose, type Dispatch, type Needs, type RunProgram, type Store } from '../../src/index'
import type { ProvidedStore } from '../core/connection'
import type { Probe } from './harness'
import { errorLog, expect, heldCalls, type Stage } from './stage'

type Calls = ReturnType<typeof heldCalls>
type Titled = { title: string }

export interface Fields {
  readonly count: number
  readonly names: Readonly<Record<string, string>>
  readonly user: string | null
}

export interface Library {
  readonly program: { readonly init: () => readonly [object, unknown] }
  readonly reads: Calls
  readonly writes: Calls
  readonly errors: readonly string[]
  readonly book: (id: unknown) => Needs
  /** The same, from a resource that keeps the previous value. */
  readonly shelf: (id: unknown) => Needs
  /** A paged list, each of whose pages is one title. */
  readonly series: () => Needs
  readonly rename: { readonly name: string; readonly waiting: Needs }
}

const schema = {
  '~standard': {
    version: 1 as const,
    vendor: 'ulmus',
    types: undefined as { input: Titled; output: Titled } | undefined,
    validate: (value: unknown) =>
      (value as Titled).title
        ? { value: value as Titled }
        : { issues: [{ message: 'Enter a title.', path: ['title'] }] },
  },
}

export function createLibrary(): Library {
  const [reads, writes] = [heldCalls(), heldCalls()]
  const { errors, onError } = errorLog()
  const book = resource('book', reads.run, { staleAfter: Infinity })
  const shelf = resource('shelf', reads.run, { keepPrevious: true })
  const series = pagedList('series', reads.run, {
    rows: (title) => [title],
    id: String,
    next: (title) => title,
  })
  const rename = write('rename', writes.run, {
    optimistic: (input) => book.set(1, (input as Titled).title),
  })
  const data = createData([book, shelf, series, rename], {
    userOf: ({ user }: Pick<Fields, 'user'>) => user,
  })
  const form = createForm('title', { schema, values: { title: '' }, submit: rename })
  const app = compose({
    init: (): [Fields] => [{ count: 0, names: { a: 'Ash', b: 'Beech' }, user: 'ada' }],
    parts: { data, components: serveComponents(data), form, forms: keyedForms(form) },
    provide: ({ user }) => ({ user }),
    update: (state, action: { type: 'set'; fields: Partial<Fields> }) => [
      { ...state, ...action.fields },
    ],
  })
  return {
    program: { ...app, ...{ onError } },
    reads,
    writes,
    errors,
    book: book.of,
    shelf: shelf.of,
    series: () => series.of(),
    rename,
  }
}

export interface Shown {
  readonly draw: (probes: readonly Probe[] | null) => Promise<unknown>
  readonly shows: (...texts: string[]) => void
  /** Dispatches the action that changes these fields, on the store that the provider has started. */
  readonly set: (fields: Partial<Fields>) => Promise<unknown>
}

export async function provide(
  { provider, place, step }: Stage,
  { program }: Library,
  probes: readonly Probe[],
  options: {
    readonly transformProgram?: (run: RunProgram<object, unknown>) => RunProgram<object, unknown>
    readonly store?: ProvidedStore<object, unknown>
  } = {},
): Promise<Shown> {
  let dispatch: Dispatch<unknown> | undefined = options.store?.dispatch
  const transformProgram =
    (run: RunProgram<object, unknown>): RunProgram<object, unknown> =>
    (config): Store<object, unknown> => {
      const store = (options.transformProgram?.(run) ?? run)(config)
      dispatch = store.dispatch
      return store
    }
  const [element, draw] = place((element) =>
    provider(element, { ...program, transformProgram } as never, options.store),
  )
  await draw(probes)
  return {
    draw,
    shows: (...texts) =>
      expect(
        'the page',
        Array.from(element.querySelectorAll('p'), (p) => p.textContent),
        texts,
      ),
    set: (fields) => step(() => dispatch!({ type: 'set', fields })),
  }
}

/** A component that shows a reading's value, or else its status. `drawn` gets each text that it draws. */
export const reader = (
  key: string,
  needOf: (input: unknown) => Needs,
  input: unknown,
  drawn: string[] = [],
): Probe => ({
  key,
  input,
  use(hooks, input) {
    const reading = hooks.read(() => input() !== null && needOf(input()))
    return () => {
      const { value, status } = (reading() ?? { status: 'nothing' }) as Reading<string>
      drawn.push(value ?? status)
      return value ?? status
    }
  },
})
