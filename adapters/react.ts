import * as React from 'react'
import type { AnyAction, Dispatch } from '../src/program/effect'
import { LAYER } from '../src/program/parts/view-layer'
import type { Lacking, UnlessLacking } from '../src/program/program'
import { viewReporter } from '../src/program/reporters'
import { type DeferredProgram, deferProgram } from './deferred-program'
import { Boundary, Drawn } from './react-boundary'
import { layer } from './react-layer'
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

export { boundary } from './react-boundary'
export { toProps } from './react-props'

/** What the view of a root component gets: its props, its state and `dispatch`. */
export type ElmishProps<State, Action, Props = NoAttrs> = ElmishAttrs<State, Action, Props>

interface ReactOptions<State, Action, Props> extends RootProgram<State, Action, Props> {
  /** The same as `skipRestartOnAttrChange`, under the name it has in ts-elmish. */
  readonly skipRestartOnPropChange?: readonly NoInfer<keyof Props>[] | undefined
}

/** The program for these attrs. It is React's state, so a render that is thrown away takes it along. */
function useDeferredProgram<State, Action, Attrs extends object>(
  program: RootProgram<State, Action, Attrs>,
  attrs: Attrs,
): DeferredProgram<State, Action, Attrs> {
  const [held, hold] = React.useState(() => ({ run: deferProgram(program, attrs), isNew: false }))
  if (!needsRestart(held.run.attrs, attrs, program.skipRestartOnAttrChange)) {
    if (process.env.NODE_ENV !== 'production') held.isNew = false
    return held.run
  }
  // After `hold`, React repeats the render at once, with the same props.
  if (process.env.NODE_ENV !== 'production' && held.isNew) {
    throw new TypeError(
      'useProgram got an attr that is new on every render, so it would restart for ever. Keep each object, array and function in useMemo, or list it in skipRestartOnAttrChange.',
    )
  }
  const run = deferProgram(program, attrs)
  hold({ run, isNew: true })
  return run
}

/** Calls the first `onRemove` it is given, when the component is gone and not merely hidden. */
function useRemoval(onRemove: () => void): void {
  const present = React.useRef(false)
  // <Activity> ends all but insertion effects when it hides a component. The versions before it
  // leave those running if a component is removed while <Suspense> hides it.
  const useLifetime = 'Activity' in (React as object) ? React.useInsertionEffect : React.useEffect
  useLifetime(() => {
    present.current = true
    return () => {
      present.current = false
      // StrictMode and Fast Refresh end an effect only to run it again at once.
      void Promise.resolve().then(() => present.current || onRemove())
    }
  }, [])
}

/**
 * Runs a program for as long as the component exists, and returns its state and `dispatch`. `init`
 * gets the attrs, and the program restarts when they change shallowly.
 *
 * @example
 * const [state, dispatch] = useProgram({ init, update }, { userId })
 */
export function useProgram<State, Action extends AnyAction, Attrs extends object = NoAttrs>(
  program: RootProgram<State, Action, Attrs>,
  ...[attrs]: NoAttrs extends Attrs ? [attrs?: NoInfer<Attrs>] : [attrs: NoInfer<Attrs>]
): readonly [state: State, dispatch: Dispatch<Action>] {
  if (process.env.NODE_ENV !== 'production') checkOptions('useProgram', program)
  const run = useDeferredProgram(program, attrs ?? ({} as Attrs))
  const state = React.useSyncExternalStore(run.subscribe, run.getState, run.getPreview)
  const [, renderAgain] = React.useReducer(() => ({}), {})
  const running = React.useRef<typeof run | undefined>(undefined)
  const takeOver = (): void => {
    if (running.current !== run) running.current?.stop()
    running.current = run
    run.start()
  }

  // React 18 warns of a layout effect on a server, where no effect runs.
  const useCommit = typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect
  useCommit(() => {
    takeOver()
    // React would notice what the synchronous effects did only after it has painted.
    if (!Object.is(run.getState(), state)) renderAgain()
  }, [run])
  // In a hidden <Activity> only insertion effects run, and they may not cause a render themselves.
  React.useInsertionEffect(() => {
    let isCurrent = true
    void Promise.resolve().then(() => isCurrent && running.current && takeOver())
    return () => void (isCurrent = false)
  }, [run])
  useRemoval(() => running.current?.stop())

  return [state, run.dispatch]
}

/**
 * Makes a React component that runs a program. It starts with the component's props, restarts when
 * they change, and stops when the component is removed. Its `view` is a React component, which gets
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
  options: ReactOptions<State, Action, Props> &
    WithView<React.ComponentType<ViewAttrs<State, Action, Props>>, State, Action> &
    Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Props>>,
): React.FunctionComponent<Props> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')
  const { view, onError, skipRestartOnAttrChange = [], skipRestartOnPropChange = [] } = options
  const program = {
    ...options,
    // JSX makes new children on every render.
    skipRestartOnAttrChange: [...skipRestartOnAttrChange, ...skipRestartOnPropChange, 'children'],
  } as unknown as RootProgram<State, Action, object>
  const report = viewReporter(onError)
  const guarded = (children: React.ReactElement): React.ReactElement =>
    report ? React.createElement(Boundary, { report, children }) : children

  function Running(props: Props): React.ReactElement {
    const [state, dispatch] = useProgram(program, props)
    // The state may have a field called `key`, which is not this element's key.
    const viewProps = { ...props, ...state, dispatch, key: undefined }
    const children = view
      ? React.createElement(view as React.ComponentType, viewProps)
      : React.createElement(Drawn, {
          draw: () => drawRoot(options, state, dispatch, { [LAYER]: layer }),
        })
    return guarded(children)
  }

  // The inner boundary keeps the program running when a view throws. This one is for `init`.
  return React.memo(function ElmishRoot(props: Props) {
    return guarded(React.createElement(Running, props))
  })
}
