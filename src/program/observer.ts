/** What one hook of one component watches in a store. A hook makes a new one each time it runs. */
export interface Observer<Value, State = unknown> {
  /** While this is the same, the subscription of an earlier observer of the hook still holds. */
  readonly key?: unknown
  /** The value in a state. It is the very same one as last time, if that is equal. */
  readonly select: (state: State) => Value
  /**
   * Call it when the component is in the page. The listener hears whenever the value may have
   * changed. Returns the function to call when the component leaves. Subscriptions that overlap
   * each need a listener of their own.
   */
  readonly subscribe: (listener: () => void) => () => void
}
