import * as React from 'react'

interface BoundaryProps {
  readonly report?: (error: unknown) => void
  readonly fallback?: (error: unknown) => React.ReactNode
  readonly children: React.ReactElement
}

interface BoundaryState {
  readonly tried?: React.ReactElement
  readonly failure?: { readonly error: unknown } | undefined
}

/** Catches an error of the view, and shows the fallback until there is a new view to try. */
export class Boundary extends React.Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = {}

  static getDerivedStateFromProps(props: BoundaryProps, state: BoundaryState): BoundaryState {
    return props.children === state.tried ? state : { tried: props.children, failure: undefined }
  }

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { failure: { error } }
  }

  override componentDidCatch(error: unknown): void {
    this.props.report?.(error)
  }

  override render(): React.ReactNode {
    const { failure } = this.state
    return failure ? (this.props.fallback?.(failure.error) ?? null) : this.props.children
  }
}

/** Reports an error of the components inside it, and leaves it to the boundary above. */
export class Witness extends React.Component<
  React.PropsWithChildren<{ readonly report: (error: unknown) => void }>
> {
  override state: { readonly hasFailed?: true } = {}

  static getDerivedStateFromError(): object {
    return { hasFailed: true }
  }

  override componentDidCatch(error: unknown): void {
    this.props.report(error)
    throw error
  }

  override render(): React.ReactNode {
    return this.state.hasFailed ? null : this.props.children
  }
}

/** Calls a view as a component, so that it may use hooks. */
export const Drawn = ({ draw }: { readonly draw: () => React.ReactNode }): React.ReactNode => draw()

/**
 * Shows `draw()`, or `crashed(error)` if a component inside it throws. It is the `boundary` of
 * `createPages`, and lets a page's view use hooks.
 */
export const boundary = (
  key: string,
  draw: () => React.ReactNode,
  crashed: (error: unknown) => React.ReactNode,
): React.ReactNode =>
  React.createElement(Boundary, {
    key,
    fallback: crashed,
    children: React.createElement(Drawn, { draw }),
  })
