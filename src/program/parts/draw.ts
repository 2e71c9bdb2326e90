// A child's view is skipped while its state, its context and its reads are the same.
import type { Dispatch, Key } from '../effect'
import { sameFields, sameValue } from '../same-value'
import type { AnyChild, Children, ChildrenOptions, Member } from './children'
import type { Need } from './part'
import { type Layer, LAYER, type Row } from './view-layer'

interface Drawn {
  readonly state: unknown
  readonly inner: unknown
  context: unknown
  readonly dispatch: Dispatch<unknown>
  readonly key: string | undefined
  readonly draw: () => unknown
  readonly drawBare: () => unknown
  /** What it and its descendants read, and the values. They are listed when first compared. */
  needs?: readonly Need<unknown, unknown>[]
  values?: readonly unknown[]
}

function readsTheSame(drawn: Drawn, program: AnyChild, context: unknown): boolean {
  try {
    const needs = (drawn.needs ??= ([program.needs?.(drawn.state, drawn.context)] as unknown[])
      .flat(Infinity)
      .filter(Boolean) as Need<unknown, unknown>[])
    const values = (drawn.values ??= needs.map((need) => need.read(drawn.context)))
    return needs.every((need, index) => sameValue(need.read(context), values[index]))
  } catch {
    // Drawing the child meets the error again, and reports it.
    return false
  }
}

const catching = (draw: () => unknown, crashed: (error: unknown) => unknown) => (): unknown => {
  try {
    return draw()
  } catch (error) {
    return crashed(error)
  }
}

export function createDrawer<Some extends Member>({
  programOf,
  scopeOf,
  wrap,
  crashed,
  isList,
}: ChildrenOptions<Some>): Children<Some>['draw'] {
  // Each place in each running app has a `dispatch` of its own, which stays the same.
  const places = new WeakMap<object, Map<Key | undefined, Drawn>>()
  const row: Row = { crashed }

  return (members, parent, context, inner = null) => {
    const layer = (context as { [LAYER]?: Layer } | undefined)?.[LAYER]
    const before = places.get(parent)
    const after = new Map<Key | undefined, Drawn>()
    if (layer) places.set(parent, after)
    // The members mostly share one earlier context, which is then compared once.
    let compared = context
    let isSameContext = true
    let isSameSupply = true

    return members.map((member) => {
      const { id, state } = member
      const program = programOf(member) as AnyChild
      let drawn = before?.get(id)
      if (drawn && drawn.context !== compared) {
        compared = drawn.context
        // What parts provide under symbols changes often, and is seen only through needs.
        isSameContext = sameFields(compared, context, Object.keys)
        isSameSupply = sameFields(compared, context)
      }
      if (
        drawn &&
        drawn.state === state &&
        drawn.inner === inner &&
        isSameContext &&
        (isSameSupply || readsTheSame(drawn, program, context))
      ) {
        drawn.context = context
      } else {
        const dispatch = drawn?.dispatch ?? ((action) => parent(wrap(member, action) as never))
        const drawBare = (): unknown =>
          (program.view ?? program.draw)?.(state, dispatch, context, inner) ?? null
        const draw = crashed ? catching(drawBare, crashed) : drawBare
        const key = isList ? scopeOf(member) : undefined
        drawn = { state, inner, context, dispatch, key, draw, drawBare }
      }
      after.set(id, drawn)
      return layer ? layer(drawn.key, drawn.draw, row, drawn.drawBare) : drawn.draw()
    })
  }
}
