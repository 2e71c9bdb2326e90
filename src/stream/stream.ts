import { type Cell, createCell, end, SKIP, write } from './graph'

export type Skip = typeof SKIP

/** A value that changes. Call it to read the value, or with an argument to set it. */
export interface Stream<Value> {
  (): Value
  (value: Value | Skip): Value
  /** A stream of what `callback` makes of each value. */
  readonly map: <Next>(callback: (value: Value) => Next | Skip) => Stream<Next>
  /** A stream of the values that pass the test. */
  readonly filter: Select<Value>
  /** A stream that takes the first value to pass the test, and then ends. */
  readonly find: Select<Value>
  /** A stream that stays pending until this one, or all its sources, have ended, and then has the total. */
  readonly reduce: <Total>(
    step: (total: Total, value: Value) => Total,
    initial: Total,
  ) => Stream<Total>
  /** `end(true)` disconnects the stream from its sources and its dependents. */
  readonly end: Stream<boolean>
  /** Makes `JSON.stringify` write the value. */
  readonly toJSON: () => unknown
  readonly 'fantasy-land/map': Stream<Value>['map']
  readonly 'fantasy-land/ap': <Next>(apply: Stream<(value: Value) => Next>) => Stream<Next>
  readonly 'fantasy-land/of': <Next>(value?: Next) => Stream<Next>
}

interface Select<Value> {
  <Narrow extends Value>(test: (value: Value) => value is Narrow): Stream<Narrow>
  (test: (value: Value) => unknown): Stream<Value>
}

/** A stream of any type, for reading. */
export interface Readable<Value = unknown> {
  readonly map: (callback: (value: Value) => unknown) => unknown
  readonly end: Stream<boolean>
}

const cells = /* @__PURE__ */ new WeakMap<object, Cell>()

function cellOf(stream: Readable): Cell {
  const cell = cells.get(stream)
  if (cell) return cell
  // Not a TypeError, as in Mithril.
  throw new Error('Only streams can be combined. Wrap a plain value in Stream(value).')
}

/** A stream computed from others, once all of them have a value. */
export function derive<Value>(
  sources: readonly Readable[],
  compute: (values: unknown[], changed: Readable[]) => Value | Skip,
): Stream<Value> {
  const parents = sources.map(cellOf)
  return streamOf(
    createCell(parents, (changed) =>
      compute(
        parents.map((parent) => parent.value),
        changed.map((parent) => sources[parents.indexOf(parent)]),
      ),
    ),
  )
}

/** A stream with no sources. Without a value it is pending. */
export function createStream<Value>(...initial: [value?: Value]): Stream<Value> {
  const cell = createCell()
  if (initial.length) write(cell, initial[0])
  return streamOf(cell)
}

function find<Value>(source: Stream<Value>, test: (value: Value) => unknown): Stream<Value> {
  let found = false
  const first = source.filter((value) => !found && (found = !!test(value)))
  cellOf(first).isResult = true
  first.map(() => first.end(true))
  return first
}

function reduce<Value, Total>(
  source: Stream<Value>,
  step: (total: Total, value: Value) => Total,
  total: Total,
): Stream<Total> {
  const result = source.map<Total>((value) => {
    total = step(total, value)
    return SKIP
  })
  // One that has ended passes nothing on, but its last value still counts.
  const { ended, isResult, pending, value } = cellOf(source)
  if (ended && !isResult && !pending) total = step(total, value as Value)
  const cell = cellOf(result)
  cell.onDry = () => cell.ended || write(cell, total)
  if (cell.dry) cell.onDry()
  return result
}

function streamOf<Value>(cell: Cell): Stream<Value> {
  let ending: Stream<boolean> | undefined
  const access = (...next: [value?: unknown]): unknown => {
    if (next.length) write(cell, next[0])
    return cell.value
  }
  const map: Stream<Value>['map'] = (callback) =>
    derive([stream], ([value]) => callback(value as Value))

  const stream = Object.assign(access, {
    map,
    filter: (test: (value: Value) => unknown) => map((value) => (test(value) ? value : SKIP)),
    find: (test: (value: Value) => unknown) => find(stream, test),
    reduce: <Total>(step: (total: Total, value: Value) => Total, initial: Total) =>
      reduce(stream, step, initial),
    toJSON: () => (cell.value as { toJSON?: () => unknown } | null)?.toJSON?.() ?? cell.value,
    'fantasy-land/map': map,
    'fantasy-land/ap': (apply: Readable) =>
      derive([apply, stream], ([callback, value]) =>
        (callback as (value: unknown) => unknown)(value),
      ),
    'fantasy-land/of': createStream,
    // Fantasy Land finds `of` through the constructor.
    constructor: createStream,
  }) as unknown as Stream<Value>

  cells.set(stream, cell)
  // Made on first use, because an end is a stream with an end of its own.
  return Object.defineProperty(stream, 'end', {
    get() {
      if (!ending) (ending = createStream<boolean>()).map((value) => value === true && end(cell))
      return ending
    },
  })
}
