import { isolate, type Isolated } from '../src/view/isolate'
import { createVnode } from '../src/view/vnode/hyperscript'
import type { Children, HookVnode } from '../src/view/vnode/types'

interface Attrs {
  readonly draw: () => Children
  readonly crashed: (error: unknown) => Children
}

interface Guarded {
  isolated: Isolated
  drawn?: Attrs['draw']
  failure?: { readonly error: unknown } | undefined
}

const Boundary = {
  name: 'boundary',
  oninit(this: Guarded, vnode: object) {
    // On a server there is nothing to redraw.
    if (!('owner' in vnode)) return
    this.isolated = isolate(vnode, (error) => {
      if (this.failure) throw error
      this.failure = { error }
      this.isolated.invalidate()
    })
  },
  view(this: Guarded, { attrs: { draw, crashed } }: HookVnode<Attrs>): Children {
    if (draw !== this.drawn) this.failure = undefined
    this.drawn = draw
    return this.failure ? crashed(this.failure.error) : draw()
  },
  onremove(this: Guarded) {
    this.isolated.release()
  },
}

/**
 * Shows `draw()`, or `crashed(error)` if a view or a hook inside it throws. It tries again when its
 * parent is redrawn, and starts afresh with a new `key`. It is the `boundary` of `createPages`.
 */
export const boundary = (
  key: string,
  draw: () => Children,
  crashed: (error: unknown) => Children,
): Children => [createVnode(Boundary, { key, draw, crashed }, undefined) as unknown as Children]
