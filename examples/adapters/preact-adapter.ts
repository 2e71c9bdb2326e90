// An adapter for another view layer, from the public API alone.
import { Component, type ComponentType, h } from 'preact'
import type { AnyAction, Dispatch, Program, RunProgram, Store } from 'ulmus'
import { runProgram } from 'ulmus'

interface Options<State, Action, Attrs> extends Program<State, Action, [Attrs]> {
  readonly view: ComponentType<Attrs & State & { dispatch: Dispatch<Action> }>
  readonly transformProgram?: (run: RunProgram<State, Action>) => RunProgram<State, Action>
}

export function createRoot<State, Action extends AnyAction, Attrs extends object>({
  view,
  transformProgram = (run) => run,
  ...program
}: Options<State, Action, Attrs>): ComponentType<Attrs> {
  const run = transformProgram(runProgram)

  return class extends Component<Attrs> {
    store?: Store<State, Action>

    override componentWillReceiveProps(next: Attrs) {
      const names = Object.keys({ ...this.props, ...next }) as (keyof Attrs)[]
      const before: Attrs = this.props
      if (names.every((name) => name === 'children' || Object.is(before[name], next[name]))) return
      this.store?.stop()
      this.store = undefined
    }

    override componentWillUnmount() {
      this.store?.stop()
    }

    render(attrs: Attrs) {
      if (!this.store) {
        this.store = run({ ...program, init: () => program.init(attrs) })
        this.store.subscribe(() => this.forceUpdate())
      }
      return h(view, { ...attrs, ...this.store.getState(), dispatch: this.store.dispatch })
    }
  }
}
