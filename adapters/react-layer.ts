// Draws each part and page as a React component, so that its view may use hooks.
import * as React from 'react'
import type { Layer, Row } from '../src/program/parts/view-layer'
import { Boundary, Drawn } from './react-boundary'

type Props = React.ComponentProps<typeof Drawn>

/** Each row has a component of its own, or a part would inherit the hooks of the one that it replaces. */
const components = /* @__PURE__ */ new WeakMap<Row, React.ComponentType<Props>>()

function componentOf(row: Row): React.ComponentType<Props> {
  const fallback = row.crashed as ((error: unknown) => React.ReactNode) | undefined
  const Part = ({ draw }: Props): React.ReactNode =>
    fallback
      ? React.createElement(Boundary, { fallback, children: React.createElement(Drawn, { draw }) })
      : draw()
  return React.memo(Part)
}

export const layer: Layer = (key, draw, row, drawBare) => {
  if (!components.has(row)) components.set(row, componentOf(row))
  // React must see what a view throws: it suspends by throwing, and counts the hooks of a view that
  // returns. But on a server, an error boundary catches nothing.
  const chosen = typeof window === 'undefined' ? draw : drawBare
  return React.createElement(components.get(row)!, { key, draw: chosen as Props['draw'] })
}
