/** Where an adapter puts its `Layer` in the context of a composed root. */
export const LAYER = /* @__PURE__ */ Symbol()

/** Makes a view that shows `draw()`, and that is not drawn again while it is given the same `draw`. */
export type Layer = (key: string | undefined, draw: () => unknown) => unknown
