import type { AnyAction } from '../src/program/effect'
import { type Layer, LAYER } from '../src/program/parts/view-layer'
import type { Lacking, Store, UnlessLacking } from '../src/program/program'
import { reporterOf, viewReporter } from '../src/program/reporters'
import { errorListeners, lateListeners } from '../src/view/dom/errors'
import type { HookArgument } from '../src/view/dom/instance'
import { createVnode } from '../src/view/vnode/hyperscript'
import { isolate, type Isolated } from '../src/view/isolate'
import { memo } from '../src/view/patch/component'
import { ownAttrs } from '../src/view/patch/lifecycle'
import type { AnyComponent, Children, HookVnode, NoAttrs, Vnode } from '../src/view/vnode/types'
import {
  checkOptions,
  drawRoot,
  needsRestart,
  type NoOverlap,
  type RootProgram,
  startProgram,
  type ViewAttrs,
  type WithView,
} from './root-program'

/** A program with its view, to use in `mount`, `m` or JSX. */
export interface RootComponent<Attrs = NoAttrs> {
  readonly view: (vnode: HookVnode<Attrs, never, never>) => Children
  /** For JSX alone, which checks attrs against a signature. A root component cannot be constructed. */
  new (attrs: Attrs & { readonly children?: Children }): never
}

/** The `view` is a component. It gets the attrs, the state and `dispatch`. */
export type RootOptions<State, Action, Attrs> = RootProgram<State, Action, Attrs> &
  WithView<AnyComponent<ViewAttrs<State, Action, Attrs>>, State, Action>

const Kept = /* @__PURE__ */ memo(({ draw }: { draw: () => Children }) => draw())
const keep: Layer = ({ key, draw }) => createVnode(Kept, { key, draw }, undefined)
const LAYERED = /* @__PURE__ */ (() => ({ [LAYER]: keep }))()

interface Running<State, Action, Attrs> {
  owner: HookArgument['owner']
  isolated: Isolated
  store?: Store<State, Action> | undefined
  /** The vnode's attrs, and those of them that are for the program. */
  given: Attrs
  attrs: Attrs
}

export function viewOf<State, Action>(
  program: { readonly view?: unknown },
  attrs: object,
  { getState, dispatch }: Store<State, Action>,
  children: unknown,
  context?: unknown,
): Children {
  const { view } = program
  if (!view) return drawRoot(program, getState(), dispatch, context)
  // The state may have a field called `key`, which is not this vnode's key.
  return Object.assign(
    createVnode(
      view,
      { ...attrs, ...getState(), dispatch },
      (children as unknown[]).length ? children : undefined,
    ),
    {
      key: undefined,
    },
  ) as unknown as Vnode
}

/**
 * Makes a component that runs a program. It starts with the component's attrs, restarts when they
 * change, and stops when the component is removed.
 *
 * @example
 * mount(document.body, createElmishRootComponent({ init, update, view }))
 */
export function createElmishRootComponent<
  State extends object,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  options: RootOptions<State, Action, Attrs> &
    Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Attrs>>,
): RootComponent<Attrs> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')
  const report = viewReporter(options.onError)
  type Self = Running<State, Action, Attrs>

  return {
    // The server reads this to render the initial state without starting the program.
    rootOptions: options,
    oninit(this: Self, vnode: unknown) {
      this.owner = (vnode as HookArgument).owner
      this.isolated = isolate(vnode, report)
    },
    view(this: Self, vnode: HookVnode<Attrs>) {
      if (vnode.attrs !== this.given) {
        const attrs = ownAttrs((this.given = vnode.attrs))
        if (this.store && needsRestart(this.attrs, attrs, options.skipRestartOnAttrChange)) {
          this.store.stop()
          this.store = undefined
        }
        this.attrs = attrs
      }
      if (!this.store) {
        this.store = startProgram(options, this.attrs, this.isolated.invalidate)
        for (const listeners of [errorListeners, lateListeners])
          listeners.set(this.owner, reporterOf(this.store.dispatch))
      }
      return viewOf(options, this.attrs, this.store, vnode.children, LAYERED)
    },
    onremove(this: Self) {
      this.isolated.release()
      this.store?.stop()
    },
  } as unknown as RootComponent<Attrs>
}
