/** Returned from a stream's callback, it leaves the stream and its dependents as they are. */
export const SKIP: unique symbol = /* @__PURE__ */ Symbol('SKIP')

/** The value behind a stream, and its place among the others. */
export interface Cell {
  /** Rises with each new cell, so parents always sort before their children. */
  readonly order: number
  readonly parents: readonly Cell[]
  readonly children: Set<Cell>
  readonly compute: ((changed: readonly Cell[]) => unknown) | undefined
  /** The parents that have changed since the last computation. */
  readonly changed: Set<Cell>
  value: unknown
  pending: boolean
  scheduled: boolean
  computations: number
  ended: boolean
  /** No more values can come: the cell has ended, or all its parents are dry. */
  dry: boolean
  onDry?: () => void
  /** It ends once it has its one value, which later dependents still get. */
  isResult?: boolean
}

let cells = 0

/** As in Mithril, a stream that has ended starts nothing, though its last value can be read. */
const isSilent = (cell: Cell): boolean => cell.ended && !cell.isResult

export function createCell(parents: readonly Cell[] = [], compute?: Cell['compute']): Cell {
  const cell: Cell = {
    order: cells++,
    parents,
    children: new Set(),
    compute,
    changed: new Set(parents.filter((parent) => !parent.pending && !isSilent(parent))),
    value: undefined,
    pending: true,
    scheduled: false,
    computations: 0,
    ended: false,
    dry: parents.length > 0 && parents.every((parent) => parent.dry),
  }
  if (compute && !parents.some(isSilent)) recompute(cell)
  for (const parent of parents) if (!parent.ended) parent.children.add(cell)
  return cell
}

function recompute(cell: Cell): void {
  if (cell.parents.some((parent) => parent.pending && !parent.ended)) return
  const changed = [...cell.changed]
  const computation = ++cell.computations
  cell.changed.clear()
  const value = cell.compute!(changed)
  // If the callback set one of its own sources, a newer result is in place already.
  if (computation === cell.computations) write(cell, value)
}

/** Marks the descendants that no running update has claimed, and returns them parents first. */
function schedule(source: Cell): Cell[] {
  const found = [source]
  for (const { children } of found) {
    for (const child of children) {
      if (!child.scheduled) found.push(child)
      child.scheduled = true
    }
  }
  return found.slice(1).sort((a, b) => a.order - b.order)
}

/** Sets a value, and computes each dependent once, after all its parents. */
export function write(cell: Cell, value: unknown): void {
  if (value === SKIP) return
  cell.value = value
  if (cell.ended) return
  cell.pending = false
  for (const child of cell.children) child.changed.add(cell)

  const errors: unknown[] = []
  for (const next of schedule(cell)) {
    next.scheduled = false
    try {
      if (next.changed.size && !next.ended) recompute(next)
      dryOut(next)
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length) throw errors.length > 1 ? new AggregateError(errors) : errors[0]
}

const hasRunDry = ({ ended, parents }: Cell): boolean =>
  ended || (parents.length > 0 && parents.every((parent) => parent.dry))

/** Marks the cell, and then its descendants, as dry where they are. */
function dryOut(first: Cell): void {
  const queue = [first]
  for (const cell of queue) {
    // A scheduled cell may have a last value on its way. `write` comes back to it.
    if (cell.dry || cell.scheduled || !hasRunDry(cell)) continue
    cell.dry = true
    cell.onDry?.()
    for (const child of cell.children) queue.push(child)
    if (cell.ended) cell.children.clear()
  }
}

/** Disconnects a cell from its parents and its children. */
export function end(cell: Cell): void {
  cell.ended = true
  for (const parent of cell.parents) parent.children.delete(cell)
  dryOut(cell)
}
