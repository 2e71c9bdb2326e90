/** Where an adapter puts its `Layer` in the context of a composed root. */
export const LAYER = /* @__PURE__ */ Symbol()

/** One object for each row of `parts`, and for each page. */
export interface Row {
  readonly crashed?: ((error: unknown) => unknown) | undefined
}

/**
 * Makes a view that shows `draw()`, and that is not drawn again while it is given the same `draw`.
 * If the child's view throws, `draw` gives the row's crash view, while `drawBare` lets the error pass.
 */
export type Layer = (
  key: string | undefined,
  draw: () => unknown,
  row: Row,
  drawBare: () => unknown,
) => unknown
