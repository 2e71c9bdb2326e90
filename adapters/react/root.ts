import * as React from 'react'
import type { AnyAction } from '../../src/program/effect'
import { LAYER } from '../../src/program/parts/view-layer'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { viewReporter } from '../../src/program/reporters'
import { Boundary, Drawn } from './boundary'
import { layer } from './layer'
import {
  checkOptions,
  drawRoot,
  type ElmishAttrs,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
  type WithView,
} from '../root-program'
import { useRun } from './use-program'

/** What the view of a root component gets: its props, its state and `dispatch`. */
export type ElmishProps<State, Action, Props = NoAttrs> = ElmishAttrs<State, Action, Props>

interface ReactOptions<State, Action, Props> extends RootProgram<State, Action, Props> {
  /** The same as `skipRestartOnAttrChange`, under the name it has in ts-elmish. */
  readonly skipRestartOnPropChange?: readonly NoInfer<keyof Props>[] | undefined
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
  const reportInit = viewReporter(onError)

  function Running(props: Props): React.ReactElement {
    const [state, { dispatch, getReporter }] = useRun(program, props)
    // The state may have a field called `key`, which is not this element's key.
    const viewProps = { ...props, ...state, dispatch, key: undefined }
    const children = view
      ? React.createElement(view as React.ComponentType, viewProps)
      : React.createElement(Drawn, {
          draw: () => drawRoot(options, state, dispatch, { [LAYER]: layer }),
        })
    if (!onError && !options.transformProgram) return children
    const report = (error: unknown): void => {
      const heard = getReporter()
      if (!heard) throw error
      heard(error)
    }
    return React.createElement(Boundary, { report, children })
  }

  // The inner boundary keeps the program running when a view throws. This one is for `init`.
  return React.memo(function ElmishRoot(props: Props) {
    const children = React.createElement(Running, props)
    return reportInit ? React.createElement(Boundary, { report: reportInit, children }) : children
  })
}
