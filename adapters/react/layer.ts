// Draws each part and page as a React component, so that its view may use hooks.
import * as React from 'react'
import type { Drawing, Layer } from '../../src/program/parts/view-layer'
import { Boundary, Drawn } from './boundary'

interface Props {
  readonly drawing: Drawing
}

function drawPart({ drawing: { draw, drawBare, crashed } }: Props): React.ReactNode {
  // React must see what a view throws: it suspends by throwing, and counts the hooks of a view that
  // returns. But on a server, an error boundary catches nothing.
  const chosen = (typeof window === 'undefined' ? draw : drawBare) as () => React.ReactNode
  if (!crashed) return chosen()
  return React.createElement(Boundary, {
    fallback: crashed as (error: unknown) => React.ReactNode,
    children: React.createElement(Drawn, { draw: chosen }),
  })
}

/** Each row has a component of its own, or a part would inherit the hooks of the one that it replaces. */
const components = /* @__PURE__ */ new WeakMap<object, React.ComponentType<Props>>()

export const layer: Layer = (drawing, row) => {
  if (!components.has(row))
    components.set(
      row,
      React.memo(function Part(props: Props) {
        return drawPart(props)
      }),
    )
  return React.createElement(components.get(row)!, {
    key: drawing.key ?? drawing.generation,
    drawing,
  })
}
