import { SKIP } from './graph'
import { createStream, derive, type Readable, type Skip, type Stream as Instance } from './stream'

type Streams<Values> = { readonly [Index in keyof Values]: Instance<Values[Index]> }

interface Statics {
  /** Makes a stream. Without a value it is pending, and its dependents wait. */
  <Value>(value?: Value): Instance<Value>
  /** Returned from a callback, it leaves the stream and its dependents as they are. */
  readonly SKIP: Skip
  /** @deprecated The old name of `SKIP`. */
  readonly HALT: Skip
  /** A stream of what `callback` makes of the streams' values. */
  readonly lift: <Values extends readonly unknown[], Next>(
    callback: (...values: NoInfer<Values>) => Next | Skip,
    ...streams: Streams<Values>
  ) => Instance<Next>
  /** As `lift`, but `callback` gets the streams themselves, and then the list of those that changed. */
  readonly combine: <const Sources extends readonly Readable[], Next>(
    callback: (...streams: [...Sources, Sources[number][]]) => Next | Skip,
    streams: Sources,
  ) => Instance<Next>
  /** A stream of the list of the streams' values. */
  readonly merge: <Values extends unknown[]>(
    streams: readonly [...Streams<Values>],
  ) => Instance<Values>
  /** A stream of the running total. */
  readonly scan: <Value, Total>(
    step: (total: Total, value: Value) => Total | Skip,
    initial: Total,
    stream: Instance<Value>,
  ) => Instance<Total>
  /** One running total for several streams, each with its own step. */
  readonly scanMerge: <Values extends unknown[] | [], Total>(
    pairs: {
      readonly [Index in keyof Values]: readonly [
        Instance<Values[Index]>,
        (total: NoInfer<Total>, value: Values[Index]) => NoInfer<Total> | Skip,
      ]
    },
    initial: Total,
  ) => Instance<Total>
  readonly 'fantasy-land/of': <Value>(value?: Value) => Instance<Value>
}

type Callback = (...values: unknown[]) => unknown

function scanMerge(pairs: readonly [Readable, Callback][], total: unknown): Instance<unknown> {
  const sources = pairs.map(([source]) => source)
  const result = derive(sources, (values, changed) => {
    let outcome: unknown = SKIP
    pairs.forEach(([source, step], index) => {
      const next = changed.includes(source) ? step(total, values[index]) : SKIP
      if (next !== SKIP) outcome = total = next
    })
    return outcome
  })
  result(total)
  return result
}

/** A value that changes. Call it to read the value, or with an argument to set it. */
type Stream<Value> = Instance<Value>

/**
 * Makes a stream: a value that others can be computed from, with the API of `mithril/stream`.
 *
 * @example
 * const width = Stream(2)
 * const area = width.map((side) => side * side)
 * width(3) // area() is 9
 */
const Stream = /* @__PURE__ */ Object.assign(createStream, {
  SKIP,
  HALT: SKIP,
  lift: (callback: Callback, ...streams: Readable[]) =>
    derive(streams, (values) => callback(...values)),
  combine: (callback: Callback, streams: Readable[]) =>
    derive(streams, (_, changed) => callback(...streams, changed)),
  merge: (streams: Readable[]) => derive(streams, (values) => values),
  scan: (step: Callback, initial: unknown, stream: Readable) =>
    scanMerge([[stream, step]], initial),
  scanMerge,
  'fantasy-land/of': createStream,
}) as unknown as Statics

export default Stream
