import type { Sender } from '../../src/data/components/senders'
import type { FormView } from '../../src/form/bind'
import type { Dispatch, Key } from '../../src/program/effect'
import type { Needs } from '../../src/program/parts/part'
import type { ProvidedStore } from '../core/connection'
import type { RootProgram } from '../root-program'

type Program = RootProgram<object, unknown, object>

/** An adapter's hooks, in one spelling: what can change is a function, as argument and as result. */
export interface ProbeHooks {
  readonly select: <Value>(selector: (state: never) => Value) => () => Value
  readonly dispatch: () => Dispatch<unknown>
  readonly read: (needs: () => Needs) => () => unknown
  readonly write: (write: { readonly name: string }) => () => Sender<unknown, unknown>
  readonly form: (
    name: string,
    key: () => Key | undefined,
    values: () => object | undefined,
  ) => () => FormView<object>
}

/** A component to draw, with one prop. Draw it again only when its `input` or a hook's result changes. */
export interface Probe {
  /** Identifies it among its siblings. */
  readonly key: string
  readonly input: unknown
  /** Call this where hooks are called, and call its result where the component is drawn. Show that text. */
  readonly use: (hooks: ProbeHooks, input: () => unknown) => () => string
}

/** How the suite drives one adapter. Each function that it returns draws, or with `null` removes all. */
export interface Harness {
  /** Makes a root component of the program, whose view is a `button` as `button(props)` describes it. */
  readonly root: (
    element: HTMLElement,
    program: Program,
    button: (props: object) => { readonly text: string; readonly onclick: () => void },
  ) => (attrs: object | null) => void
  /** Makes a provider of the program, with a `p` for each probe inside. Leave it out if there is no provider. */
  readonly provider?: (
    element: HTMLElement,
    program: Program,
    store: ProvidedStore<object, unknown> | undefined,
  ) => (probes: readonly Probe[] | null) => void
  /** Does the work, and waits until the view layer has drawn. By default it waits for a timer. */
  readonly step?: (work: () => void) => Promise<unknown>
}
