import { fail } from '../src/view/dom/errors'
import type { HookArgument } from '../src/view/dom/instance'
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
  /** What has been thrown since the last try. `isShown` once the crash view has been drawn. */
  errors: unknown[]
  isShown?: boolean
}

const Boundary = {
  name: 'boundary',
  /** For the server, which has no redraw to show the crash view in. */
  viewAfter: (error: unknown, { crashed }: Attrs) => crashed(error),
  oninit(this: Guarded, vnode: object) {
    // On a server there is nothing to redraw.
    if (!('owner' in vnode)) return
    this.isolated = isolate(vnode, (error) => {
      // The crash view itself has failed.
      if (this.isShown) return fail((vnode as HookArgument).owner.parent!, error)
      this.errors.push(error)
      this.isolated.invalidate()
    })
  },
  view(this: Guarded, { attrs: { draw, crashed } }: HookVnode<Attrs>): Children {
    if (draw !== this.drawn) this.errors = []
    this.drawn = draw
    this.isShown = this.errors.length > 0
    // `crashed` hears of every error, and the first is shown.
    return this.isShown ? this.errors.map((error) => crashed(error))[0] : draw()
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
