import m from 'mithril'
import type { AnyAction } from '../src/program/effect'
import { type Layer, LAYER } from '../src/program/parts/view-layer'
import type { Lacking, UnlessLacking } from '../src/program/program'
import { type Reporter, viewReporter } from '../src/program/reporters'
import { sameError } from '../src/program/same-value'
import { type DeferredProgram, deferProgram } from './core/deferred-program'
import {
  checkOptions,
  drawRoot,
  type ElmishAttrs,
  needsRestart,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
  type WithView,
} from './root-program'

export type { ElmishAttrs }

/** The `view` is a Mithril component. It gets the attrs, the state and `dispatch`. */
type MithrilOptions<State, Action, Attrs> = RootProgram<State, Action, Attrs> &
  WithView<m.ComponentTypes<ViewAttrs<State, Action, Attrs>>, State, Action>

type View<Vnode> = (this: unknown, vnode: Vnode) => m.Children

type GetReporter = () => Reporter | undefined

/** A view that reports what it throws, if anything listens, and then shows nothing. */
function guard<Vnode>(view: View<Vnode>, getReporter: GetReporter): View<Vnode> {
  // Mithril calls every view after every event. Until it recovers, that is one error.
  let failure: { readonly error: unknown } | undefined
  return function (vnode) {
    try {
      const output = view.call(this, vnode)
      failure = undefined
      return output
    } catch (error) {
      const report = getReporter()
      if (!report) throw error
      const isNew = !failure || !sameError(failure.error, error)
      failure = { error }
      if (isNew) report(error)
      return null
    }
  }
}

/**
 * Mithril has no boundaries. It calls `oninit` once a component of any kind has its state, and reads
 * `view` from that. The hook is not enumerable, so that a view which passes its attrs on leaves it out.
 */
const guarding = <Attrs extends object>(attrs: Attrs, getReporter: GetReporter): Attrs =>
  getReporter()
    ? Object.defineProperty(attrs, 'oninit', {
        value: ({ state }: { state: { view: View<unknown> } }) =>
          (state.view = guard(state.view, getReporter)),
      })
    : attrs

interface DrawnAttrs {
  readonly draw: () => unknown
  readonly getReporter: GetReporter
}

// Mithril's components expect a redraw after every event, so no part is skipped.
const Drawn: m.ClosureComponent<DrawnAttrs> = ({ attrs: { getReporter } }) => ({
  view: guard(({ attrs }: m.Vnode<DrawnAttrs>) => attrs.draw() as m.Children, getReporter),
})

/**
 * Makes a Mithril component that runs a program. It starts with the component's attrs, restarts
 * when they change, and stops when the component is removed. Each change of state asks for a redraw.
 *
 * @example
 * m.mount(document.body, createElmishRootComponent({ init, update, view }))
 */
export function createElmishRootComponent<
  State extends object,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  options: MithrilOptions<State, Action, Attrs> &
    Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Attrs>>,
): m.ClosureComponent<Attrs> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')

  return function ElmishRoot() {
    let run: DeferredProgram<State, Action, Attrs> | undefined
    const getReporter: GetReporter = () => (run ? run.getReporter() : viewReporter(options.onError))
    const layer: Layer = ({ key, draw }) => m(Drawn, { key, draw, getReporter })
    const view = (vnode: m.Vnode<Attrs>): m.Children => {
      // The key and the hooks are for Mithril, and the rest for the program.
      const attrs = m.censor(vnode.attrs ?? {}) as Attrs
      if (!run || needsRestart(run.attrs, attrs, options.skipRestartOnAttrChange)) {
        const next = deferProgram(options, attrs)
        run?.stop()
        run = next
        // A server never removes a component, so nothing would stop the program.
        if (typeof window !== 'undefined') run.start()
        run.subscribe(() => m.redraw())
      }
      if (!options.view) return drawRoot(options, run.getState(), run.dispatch, { [LAYER]: layer })
      const output = m(options.view as unknown as m.Component, {}, vnode.children)
      // Set afterwards, because `m` gives a meaning to `key` and `tag`, which the state may have.
      output.attrs = guarding({ ...attrs, ...run.getState(), dispatch: run.dispatch }, getReporter)
      return output
    }
    return { view: guard(view, getReporter), onremove: () => run?.stop() }
  }
}

/**
 * Wraps an event handler so that Mithril does not redraw after it. A change of state still does.
 *
 * @example
 * m('canvas', { onpointermove: skipRedraw((event: PointerEvent) => dispatch(['moved', event.x])) })
 */
export function skipRedraw<Target, Fired extends object = Event, Result = void>(
  handler: (this: Target, event: Fired) => Result,
): (this: Target, event: Fired) => Result {
  return function (event) {
    return handler.call(this, Object.assign(event, { redraw: false }))
  }
}
