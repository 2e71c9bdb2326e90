import { getContext, setContext } from 'svelte'
import type { Sender } from '../../src/data/components/senders'
import type { Write } from '../../src/data/definitions/write'
import type { FormView } from '../../src/form/bind'
import type { AnyAction, Dispatch, Key } from '../../src/program/effect'
import type { Needs } from '../../src/program/parts/part'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { connect, type Connection, provided } from '../core/connection'
import { adaptingAttrs, withoutFileName } from '../core/controls'
import { deferProgram } from '../core/deferred-program'
import { liveSender, type Observe, snapshot } from '../core/snapshot'
import type * as Core from '../core/types'
import { checkOptions, type NoAttrs, type RootProgram } from '../root-program'
import { type Current, following, lifeOf } from './following'

type MaybeGetter<Value> = Value | (() => Value)

/** What `createProvider` makes. Call each while a component starts. An argument may be a getter. */
export interface ProviderFunctions<State, Action, Attrs = NoAttrs> {
  /** Runs the program for this component and those inside it, or gives them a `store` that runs it already. */
  readonly provide: (
    ...options: NoAttrs extends Attrs
      ? [options?: Core.ProviderOptions<State, Action, Attrs>]
      : [options: Core.ProviderOptions<State, Action, Attrs>]
  ) => void
  /** A value from the state. By default, two with the very same fields or members are equal. */
  readonly useSelector: <Value>(
    selector: (state: State) => Value,
    isEqual?: (a: Value, b: Value) => boolean,
  ) => Current<Value>
  readonly useDispatch: () => Dispatch<Action>
  /** Reads a need, or a list of them, and keeps it loaded while the component is mounted. */
  readonly useRead: <const Some extends Needs>(
    needs: MaybeGetter<Some>,
  ) => Current<Core.ReadValue<Some>>
  /** Sends a write, and tells how it went. The result is reactive, so do not destructure it. */
  readonly useWrite: <Input, Value, Failure>(
    write: Write<Input, Value, Failure, never>,
  ) => Sender<Input, Value, Failure>
  /** A form among the root's parts, by its field. For `keyedForms`, give the key and the values too. */
  readonly useForm: {
    <Name extends Core.FormName<State>>(name: Name): Current<Core.FormIn<State[Name]>>
    <Name extends Core.KeyedFormName<State>>(
      name: Name,
      key: MaybeGetter<Key>,
      values?: MaybeGetter<Partial<Core.KeyedValues<State[Name]>> | undefined>,
    ): Current<FormView<Core.KeyedValues<State[Name]>>>
  }
  /** The function that gives an error to `onError`, for the `onerror` of a `<svelte:boundary>`. */
  readonly useReport: () => (error: unknown) => void
}

const valueOf = <Value>(given: MaybeGetter<Value>): Value =>
  typeof given === 'function' ? (given as () => Value)() : given

const forSvelte = /* @__PURE__ */ adaptingAttrs(withoutFileName)

/**
 * Makes the function that provides a program, and those that components use it through.
 *
 * @example
 * export const { provide, useSelector, useDispatch, useRead } = createProvider(app)
 */
export function createProvider<
  State,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  program: RootProgram<State, Action, Attrs> & Lacking<Lacks>,
): ProviderFunctions<State, Action, Attrs> {
  if (process.env.NODE_ENV !== 'production') checkOptions('createProvider', program)
  const KEY = {}
  const useConnection = (): Connection<State, Action> => provided(getContext(KEY))

  function useObserver<Value>(observe: Observe<State, Action, Value>): Current<Value> {
    const connection = useConnection()
    const memory = {}
    const observer = (): ReturnType<typeof observe> => observe(connection, memory)
    return following(() => observer().select(connection.getState()), observer)
  }

  return {
    provide(...[{ store, attrs } = {} as never]) {
      const run = store ? undefined : deferProgram(program, snapshot(attrs ?? ({} as Attrs)))
      setContext(KEY, connect(program, store ?? run!))
      if (run) following(Boolean, () => lifeOf(run))
    },
    useSelector: (selector, isEqual) =>
      useObserver(({ select }, memory) => select(memory, selector, isEqual)),
    useDispatch: () => useConnection().dispatch,
    useRead: (needs) =>
      useObserver(({ read }, memory) => read(memory, snapshot(valueOf(needs)))) as never,
    useWrite(sent) {
      const sender = useObserver(({ write }, memory) => write(memory, sent))
      return liveSender(() => sender.current) as never
    },
    useForm: (name: string, key?: MaybeGetter<Key>, values?: MaybeGetter<object | undefined>) =>
      useObserver(({ form }, memory) =>
        forSvelte(form(memory, name, valueOf(key), snapshot(valueOf(values)))),
      ) as never,
    useReport: () => useConnection().report,
  }
}
