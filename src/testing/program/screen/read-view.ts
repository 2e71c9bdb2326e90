import { printBriefly } from '../../../history/print-value'
import { viewComponent } from '../../../server/components'
import type { EachAttrs } from '../../../view/patch/lists/each'
import { MAX_DEPTH } from '../../../view/vnode/limits'
import { type Attributes, Kind, VirtualNode } from '../../../view/vnode/vnode'
import { popoverFor } from './disclosure'
import { NeedsScreen } from './driver'
import { describeTag, popoverOf, type Snapshot, type Tag } from './tags'

/** A React element or a Mithril vnode. */
interface Foreign {
  readonly $$typeof?: symbol
  readonly type?: unknown
  readonly props?: Attributes
  readonly tag?: unknown
  readonly attrs?: Attributes | null
  readonly children?: unknown
  readonly key?: unknown
}

type View = (this: unknown, input: unknown) => unknown

const ALIASES: Readonly<Record<string, string>> = { htmlfor: 'for', arialabel: 'aria-label' }

const textIn = (html: string): string => html.replace(/<[^>]*>/g, '')

/** An element's attrs under their lower-case names, with all of its classes under `class`. */
export function attrsOf(given: Attributes | null | undefined, classes: string): Tag['attrs'] {
  const attrs: Tag['attrs'] = {}
  for (const key in given) {
    const lower = key.toLowerCase()
    if (lower !== 'class' && lower !== 'classname') attrs[ALIASES[lower] ?? lower] = given[key]
    else if (given[key]) classes += `${classes && ' '}${given[key]}`
  }
  if (classes) attrs.class = classes
  return attrs
}

/** Our renderer never calls `onClick`, except on a custom element. Tests with no DOM always have. */
function hasReactHandler({ tag, attrs }: VirtualNode): boolean {
  for (const name in attrs)
    if (name.startsWith('on') && /^on[A-Z]/.test(name)) return !(tag as string).includes('-')
  return false
}

const hasHook = ({ attrs }: Tag): unknown => attrs.oncreate ?? attrs.onupdate ?? attrs.dom

/** Whether the error was thrown inside a framework, as by a hook that is called outside its renderer. */
function isFromFramework(error: unknown): boolean {
  const { message, stack } = Object(error) as Partial<Error>
  // This one comes from whichever of React's renderers drew first, which may be any package.
  if (`${message}`.startsWith('Invalid hook call')) return true
  const [frame = ''] = /^\s+at .*/m.exec(`${stack}`) ?? []
  return /node_modules[\\/](react|react-dom|@vue|svelte)[\\/]/.test(frame)
}

function viewReact({ type, props }: Foreign): unknown {
  const inner = Object(type) as { type?: unknown; render?: View; prototype?: { render?: View } }
  if (inner.type) return viewReact({ type: inner.type, props })
  if (inner.prototype?.render) return Reflect.construct(type as View, [props]).render()
  return (typeof type === 'function' ? (type as View) : inner.render)?.(props) ?? props?.children
}

function viewMithril(vnode: Foreign): unknown {
  const tag = vnode.tag as View & { prototype?: { view?: View } }
  const own = { ...vnode, attrs: vnode.attrs ?? {}, state: {} as { oninit?: View; view: View } }
  own.state =
    typeof tag !== 'function'
      ? Object.create(tag)
      : tag.prototype?.view
        ? Reflect.construct(tag, [own])
        : tag(own)
  own.state.oninit?.(own)
  return own.state.view(own)
}

/** Calls every component once, so one that keeps state of its own is always at its start. */
export function readView(view: unknown): Snapshot {
  const root: Tag = { name: 'body', attrs: {}, children: [], parent: undefined }
  const snapshot: Snapshot = { root, tags: [], duplicateKeys: [] }

  const popovers: Tag[] = []

  const checkKeys = (keys: readonly unknown[], parent: Tag): void => {
    const seen = new Set<unknown>()
    for (const key of keys) {
      if (key == null) continue
      if (seen.has(key)) {
        const place = `<${describeTag(parent)}>`
        snapshot.duplicateKeys.push(`Two children of ${place} have the key ${printBriefly(key)}.`)
      }
      seen.add(key)
    }
  }

  const addTag = (
    name: string,
    given: Attributes | null | undefined,
    classes: string,
    parent: Tag,
  ): Tag => {
    const tag: Tag = { name, attrs: attrsOf(given, classes), children: [], parent }
    if (popoverOf(tag)) popovers.push(tag)
    else if (name === 'dialog' && (!('open' in tag.attrs) || hasHook(tag)))
      snapshot.domOnly = 'A dialog that a script opens'
    parent.children.push(tag)
    snapshot.tags.push(tag)
    return tag
  }

  const readOwn = (vnode: VirtualNode, parent: Tag, depth: number): void => {
    const { kind, attrs, children } = vnode
    if (kind === Kind.Element) {
      if (hasReactHandler(vnode)) snapshot.isForeign = snapshot.hasDeadHandler = true
      const tag = addTag(vnode.tag as string, attrs, vnode.className, parent)
      read(children ?? attrs?.innerHTML ?? attrs?.textContent, tag, depth)
    } else if (kind === Kind.Trusted) parent.children.push(textIn(children as string))
    else if (kind === Kind.Function || kind === Kind.Object) {
      // On a DOM, a root component would perform its effects for real.
      if ('rootOptions' in (vnode.tag as object)) snapshot.isForeign = true
      read(viewComponent(vnode), parent, depth)
    } else if (kind === Kind.Each) {
      const { keyOf, view } = attrs as unknown as EachAttrs
      const items = children as readonly unknown[]
      checkKeys(
        items.map((item) => keyOf(item)),
        parent,
      )
      for (const item of items) read(view(item), parent, depth)
    } else read(children, parent, depth)
  }

  const readForeign = (node: Foreign, parent: Tag, depth: number): void => {
    const { type, props, tag, attrs, children } = node
    if ('__v_isVNode' in node) throw new NeedsScreen()
    if (node.$$typeof || 'dom' in node) snapshot.isForeign = true
    if (node.$$typeof) {
      if (typeof type !== 'string') return read(viewReact(node), parent, depth)
      const { children: inner, ...rest } = props!
      read(inner, addTag(type, rest, '', parent), depth)
    } else if (!('dom' in node) || !tag) parent.children.push(String(node))
    else if (tag === '#' || tag === '[') read(children, parent, depth)
    else if (tag === '<') parent.children.push(textIn(children as string))
    else if (typeof tag === 'string') read(children, addTag(tag, attrs, '', parent), depth)
    else read(viewMithril(node), parent, depth)
  }

  const read = (child: unknown, parent: Tag, depth: number): void => {
    if (child == null || typeof child === 'boolean') return
    if (typeof child !== 'object') return void parent.children.push(String(child))
    if (depth++ > 2 * MAX_DEPTH) {
      throw new RangeError(
        'The view is nested without end. Look for a component that draws itself.',
      )
    }
    if (Array.isArray(child)) {
      if (child.length > 1)
        checkKeys(
          child.map((one: Foreign | null) => one?.key),
          parent,
        )
      for (const member of child) read(member, parent, depth)
    } else if (child instanceof VirtualNode) readOwn(child.translate?.() ?? child, parent, depth)
    else readForeign(child, parent, depth)
  }

  try {
    read(view, root, 0)
  } catch (error) {
    throw isFromFramework(error) ? new NeedsScreen({ cause: error }) : error
  }
  const hasButton = (popover: Tag): boolean =>
    snapshot.tags.some((tag) => popoverFor(tag, snapshot) === popover)
  if (popovers.some((popover) => hasHook(popover) || !hasButton(popover)))
    snapshot.domOnly ??= 'A popover that a script opens'
  return snapshot
}
