import { type Component } from 'svelte'
import type { AnyAction } from '../../src/program/effect'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { type DeferredProgram, deferProgram } from '../core/deferred-program'
import {
  checkOptions,
  needsRestart,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
} from '../root-program'
import { following, lifeOf } from './following'

/**
 * Makes a Svelte component that runs a program. It starts with the component's props, restarts when
 * they change, and stops when the component is removed. Its `view` is a Svelte component, which gets
 * the props, the state and `dispatch`.
 *
 * @example
 * const Counter = createElmishRootComponent({ init, update, view: CounterView })
 */
export function createElmishRootComponent<
  State extends object,
  Action extends AnyAction,
  Props extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  options: RootProgram<State, Action, Props> & {
    readonly view: Component<ViewAttrs<State, Action, Props>>
  } & Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Props>>,
): Component<Props> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')
  const skipped = [...(options.skipRestartOnAttrChange ?? []), 'children', '$$slots'] as never[]

  return function ElmishRoot(internals, props) {
    let run: DeferredProgram<State, Action, Props> | undefined
    const running = (): NonNullable<typeof run> => {
      if (!run || needsRestart(run.attrs, props, skipped)) run = deferProgram(options, { ...props })
      return run
    }
    const state = following(
      () => running().getState(),
      () => lifeOf(running()),
    )
    const all = (): object => ({ ...props, ...state.current, dispatch: running().dispatch })
    // The fields of the state may differ from one state to the next.
    const given = new Proxy({} as ViewAttrs<State, Action, Props>, {
      get: (_, name) => Reflect.get(all(), name),
      has: (_, name) => name in all(),
      ownKeys: () => Object.keys(all()),
      getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(all(), name),
    })
    return options.view(internals, given) as object
  }
}
