import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

/** How to listen to an event. */
export interface ListenOptions {
  readonly capture?: boolean | undefined
  readonly passive?: boolean | undefined
  /** Calls `preventDefault()` on every event, for as long as the subscription runs. */
  readonly preventDefault?: boolean | undefined
}

type Input = ListenOptions & { readonly type: string }

/** A known event's own type, and `Event` for any other name. */
type Listen<Events, Name extends string> = <
  Type extends keyof Events | (string & {}),
  Action extends AnyAction,
>(
  type: Type,
  toAction: (event: Type extends keyof Events ? Events[Type] : Event) => Action,
  options?: ListenOptions,
) => Sub<Action, Name>

function watch(
  target: EventTarget,
  dispatch: Dispatch<Event>,
  { type, preventDefault, ...options }: Input,
): () => void {
  const listener = (event: Event): void => {
    if (preventDefault) event.preventDefault()
    dispatch(event)
  }
  // Wheel and touch listeners on these targets are passive unless they say otherwise.
  target.addEventListener(type, listener, preventDefault ? { ...options, passive: false } : options)
  return () => target.removeEventListener(type, listener, options)
}

type Start = (dispatch: Dispatch<Event>, input: Input) => () => void

export const watchWindow: Start = (dispatch, input) => watch(window, dispatch, input)
export const watchDocument: Start = (dispatch, input) => watch(document, dispatch, input)

const listenTo =
  (key: string, start: Start): unknown =>
  (type: string, toAction: (event: Event) => AnyAction, options?: ListenOptions) =>
    Sub.map(toAction, Sub.from({ key, input: { ...options, type }, start }))

/** A subscription to an event of `window`, such as `resize` or `online`. */
export const onWindow = /* @__PURE__ */ listenTo('window', watchWindow) as Listen<
  WindowEventMap,
  'window'
>

/** A subscription to an event of `document`, such as `pointermove` or `visibilitychange`. */
export const onDocument = /* @__PURE__ */ listenTo('document', watchDocument) as Listen<
  DocumentEventMap,
  'document'
>
