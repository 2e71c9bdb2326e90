/** Where an adapter puts its `Layer` in the context of a composed root. */
export const LAYER = /* @__PURE__ */ Symbol()

/** A child's view, for one state and context. */
export interface Drawing {
  readonly key: string | undefined
  /** When this changes, a layer drops what it holds for the view, such as its hooks. */
  readonly generation: number | undefined
  /** If the child's view throws, `draw` gives what `crashed` makes of that, and `drawBare` lets it pass. */
  readonly draw: () => unknown
  readonly drawBare: () => unknown
  readonly crashed: ((error: unknown) => unknown) | undefined
}

/**
 * Makes a view that shows `draw()`, and that is not drawn again while it is given the same `draw`.
 * `row` is one object for each row of `parts`, and for each page.
 */
export type Layer = (drawing: Drawing, row: object) => unknown
