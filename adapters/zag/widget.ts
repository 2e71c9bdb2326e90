import { VanillaMachine } from '@zag-js/vanilla'
import { warn } from '../../src/view/checks/messages'
import { failLate } from '../../src/view/dom/errors'
import type { HookArgument } from '../../src/view/dom/instance'
import { isolate, type Isolated } from '../../src/view/isolate'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children, Component, Vnode } from '../../src/view/vnode/types'
import { createEchoes, type Echoes } from './echoes'
import { normalize } from './normalize'

/** A Zag package. It is described by its shape, because each brings its own copy of Zag's types. */
interface ZagPackage<Props, Service, Api> {
  readonly machine: {
    readonly props?: ((params: { props: Props; scope: never }) => unknown) | undefined
  }
  readonly connect: (service: Service, normalize: never) => Api
}

interface Attrs {
  readonly zag: ZagPackage<never, unknown, unknown>
  readonly props: { readonly id: string }
  readonly draw: (api: unknown, service: unknown) => Children
}

interface Running {
  attrs: Attrs
  /** What the machine reads, and what it has been told of. */
  props: object
  followed: object
  machine: VanillaMachine<{ event: { type: string } }>
  echoes: Echoes
  node?: Node | undefined
  isolated?: Isolated
  following?: boolean
}

/** In development, the widgets that are in a page. */
const started = new Set<Running>()

const treeOf = ({ node }: Running): Node =>
  node?.isConnected ? node.getRootNode() : (node?.ownerDocument ?? document)

function checkId(own: Running): void {
  const { zag, props } = own.attrs
  for (const other of started) {
    const isTwin = other.attrs.props.id === props.id && other.attrs.zag.machine === zag.machine
    if (isTwin && other.node?.isConnected && treeOf(other) === treeOf(own))
      warn(`Two widgets of one kind have the id "${props.id}". Give each an id of its own.`)
  }
  started.add(own)
}

const Widget: Component<Attrs, Running> = {
  view(vnode) {
    const { attrs } = vnode
    if (attrs !== this.attrs) {
      this.attrs = attrs
      this.echoes ??= createEchoes(failLate.bind(null, (vnode as unknown as HookArgument).owner))
      this.props = this.echoes.filter({ getRootNode: () => treeOf(this), ...attrs.props })
    }
    this.machine ??= new VanillaMachine(attrs.zag.machine as never, () => this.props as never)
    const { machine, echoes } = this
    const send: typeof machine.send = (event) => (echoes.engage(), machine.send(event))
    const service = { ...machine.service, send }
    return attrs.draw(attrs.zag.connect(service, normalize as never), service)
  },
  // The server never gets here, so there a machine is read and not started.
  oncreate(vnode) {
    if (!this.machine) return
    const isolated = (this.isolated = isolate(vnode, undefined))
    this.node = vnode.dom?.parentNode ?? undefined
    this.followed = this.props
    if (process.env.NODE_ENV !== 'production') checkId(this)
    this.machine.subscribe(() => this.following || isolated.invalidate())
    this.machine.start()
  },
  onupdate(vnode) {
    // The first view threw before there was a machine.
    if (!this.isolated) return Widget.oncreate!.call(this, vnode)
    this.node ??= vnode.dom?.parentNode ?? undefined
    if (this.followed === this.props) return
    this.followed = this.props
    this.following = true
    try {
      // Not `updateProps`: it keeps every earlier set of props, and merges them all on each read.
      this.echoes.follow(this.machine['notify'])
    } finally {
      this.following = false
    }
  },
  onremove() {
    if (!this.isolated) return
    if (process.env.NODE_ENV !== 'production') started.delete(this)
    this.isolated.release()
    this.machine.stop()
    // A machine hears an event a microtask after it was sent, even if it has stopped since. It would
    // then start effects that nothing ends, such as a dialog's lock on the body.
    this.machine['choose'] = () => undefined
  },
}

/** A component for each machine, so that another machine in the same place starts afresh. */
const components = new WeakMap<object, typeof Widget>()

/**
 * Runs a Zag machine for as long as it is in the view. Give it what the app cares about as
 * controlled props, and dispatch from its callbacks. `id` must be unique in the page.
 *
 * @example
 * widget(tabs, { id: 'trip', value, onValueChange: ({ value }) => dispatch(value) }, (api) =>
 *   m('div', api.getRootProps(), …),
 * )
 */
export function widget<Props, Service, Api>(
  zag: ZagPackage<Props, Service, Api>,
  props: NoInfer<Props> & { readonly id: string },
  view: (api: Api, service: Service) => Children,
): Vnode {
  if (!zag?.machine || typeof zag.connect !== 'function') {
    throw new TypeError(
      "widget needs a Zag package's machine and connect. Pass all of it: import * as dialog from '@zag-js/dialog'.",
    )
  }
  if (typeof props?.id !== 'string' || !props.id) {
    throw new TypeError(
      'widget needs an id among its props: a string that is unique in the page, and the same on the server.',
    )
  }
  let component = components.get(zag.machine)
  if (!component) components.set(zag.machine, (component = { ...Widget }))
  // A machine reads its id once, so a new id is a new machine. The fragment keeps that key private.
  return m.fragment(m(component, { key: props.id, ...({ zag, props, draw: view } as Attrs) }))
}
