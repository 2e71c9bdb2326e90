import * as React from 'react'
import type { AnyAction, Dispatch } from '../../src/program/effect'
import { type DeferredProgram, deferProgram } from '../core/deferred-program'
import { checkOptions, needsRestart, type NoAttrs, type RootProgram } from '../root-program'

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

/** Starts the program when the render is committed, and stops it when it is replaced or removed. */
export function useRunning(
  run: Pick<DeferredProgram<unknown, unknown, unknown>, 'start' | 'stop'> | undefined,
  onStart?: () => void,
): void {
  const running = React.useRef<typeof run>(undefined)
  const takeOver = (): void => {
    if (running.current !== run) running.current?.stop()
    running.current = run
    run?.start()
  }

  // React 18 warns of a layout effect on a server, where no effect runs.
  const useCommit = typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect
  useCommit(() => {
    takeOver()
    onStart?.()
  }, [run])
  // In a hidden <Activity> only insertion effects run, and they may not cause a render themselves.
  React.useInsertionEffect(() => {
    let isCurrent = true
    void Promise.resolve().then(() => isCurrent && running.current && takeOver())
    return () => void (isCurrent = false)
  }, [run])
  useRemoval(() => running.current?.stop())
}

/** Runs a program for as long as the component exists. */
export function useRun<State, Action, Attrs extends object>(
  program: RootProgram<State, Action, Attrs>,
  attrs: Attrs,
): readonly [State, DeferredProgram<State, Action, Attrs>] {
  const run = useDeferredProgram(program, attrs)
  const state = React.useSyncExternalStore(run.subscribe, run.getState, run.getPreview)
  const [, renderAgain] = React.useReducer(() => ({}), {})
  // React would notice what the synchronous effects did only after it has painted.
  useRunning(run, () => Object.is(run.getState(), state) || renderAgain())
  return [state, run]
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
  const [state, run] = useRun(program, attrs ?? ({} as Attrs))
  return [state, run.dispatch]
}
