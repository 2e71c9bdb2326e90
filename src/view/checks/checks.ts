// Development only: the usual mistakes in a view.
import { isVoid } from '../dom/namespaces'
import { fail } from '../dom/errors'
import { domOf } from '../dom/native'
import { MAX_ROUNDS } from '../vnode/limits'
import { isHandlerName } from '../dom/attribute-text'
import { Flag, type Instance } from '../dom/instance'
import { placeOf, showKey, warn } from './messages'
import { isList, Kind, toList, VirtualNode } from '../vnode/vnode'

const said = /* @__PURE__ */ new WeakMap<Instance, string>()

/** A mistake is made again in every redraw, and is told once. */
function warnAt(instance: Instance, message: string): void {
  if (said.get(instance) !== message) warn(message)
  said.set(instance, message)
}

export function checkKeys(
  parent: Instance,
  members: readonly unknown[],
  keyOf: (member: unknown) => unknown,
): void {
  let keys: Set<unknown> | undefined
  for (const member of members) {
    const key = keyOf(member)
    if (key === undefined) continue
    if (keys?.has(key)) {
      return warnAt(
        parent,
        `Two children of ${placeOf(parent)} have the key ${showKey(key)}. Give each a key of its own, such as the item's id.`,
      )
    }
    ;(keys ??= new Set()).add(key)
  }
}

/** HTML cannot say these, so the server's page would differ. */
function checkContent(parent: Instance, { kind, tag, children }: VirtualNode): void {
  if (kind !== Kind.Element || parent.flags & Flag.Namespace) return
  if (parent.flags & Flag.TextOnly && /^(script|style|title|textarea)$/.test(parent.tag as string))
    warnAt(parent, `${placeOf(parent)} holds only text, so its <${tag}> was left out. Move it out.`)
  else if (
    isVoid(tag as string) &&
    toList(children).some(
      (one) =>
        one &&
        one !== true &&
        !isList(one) &&
        !(one instanceof VirtualNode && one.kind === Kind.Fragment),
    )
  )
    warnAt(
      parent,
      `A <${tag}> in ${placeOf(parent)} has children, which HTML does not allow. Put them beside it.`,
    )
}

/** Whether `checkChild` may have something to say of an element. */
export const isSuspect = ({ tag, attrs = {}, children }: VirtualNode): boolean =>
  Object.prototype.toString.call(attrs) !== '[object Object]' ||
  (isVoid(tag as string) && toList(children).some(Boolean))

export function checkChild(parent: Instance, child: unknown): void {
  if (child instanceof VirtualNode) {
    checkContent(parent, child)
    // In the place of a first child, an object is taken for attrs.
    const type =
      child.kind === Kind.Element &&
      child.attrs &&
      Object.prototype.toString.call(child.attrs).slice(8, -1)
    if (!type || type === 'Object') return
    return warnAt(
      parent,
      `A ${type} is the child of a <${child.tag}> in ${placeOf(parent)}, and shows nothing. Turn it into text first.`,
    )
  }
  if (Object(child) !== child || isList(child)) return
  const isComponent = typeof child === 'function' || 'view' in (child as object)
  warnAt(
    parent,
    isComponent
      ? `A function or a component is a child of ${placeOf(parent)}, and shows nothing. Write m(Component).`
      : `An object with the fields {${Object.keys(child as object)
          .slice(0, 5)
          .join(
            ', ',
          )}} is a child of ${placeOf(parent)}, and shows nothing. Pass one of its fields, or turn it into text.`,
  )
}

export function checkAttribute(instance: Instance, name: string, value: unknown): void {
  if (!value) return
  const complain = (problem: string): void =>
    warnAt(instance, `"${name}" of ${placeOf(instance)} ${problem}`)
  if (isHandlerName(name)) {
    if (typeof value !== 'function' && typeof value !== 'object')
      complain('is not a function, and is ignored. Pass a function.')
    else if (/[A-Z]/.test(name) && name.toLowerCase() in domOf(instance))
      complain(`never fires. Write ${name.toLowerCase()}.`)
  } else if (/^(inner|outer)HTML$/.test(name)) {
    if (!(value instanceof VirtualNode))
      complain('is ignored. Put m.trust(html) among the children.')
  } else if (
    !(instance.flags & Flag.Custom) &&
    name !== 'style' &&
    name !== 'key' &&
    value.constructor === Object
  ) {
    complain('is an object. If its attrs were meant as a child, pass one of their fields instead.')
  }
}

export const explainDepth = (instance: Instance, limit: number): string =>
  `The view is nested more than ${limit} levels deep at ${placeOf(instance)}. Look for a component that renders itself without end.`

export const explainLoop = (instance: Instance, limit: number): string =>
  `A redraw loop: ${placeOf(instance.first ?? instance)} was redrawn ${limit} times in a row. Look for a view or an onupdate hook that always dispatches or calls redraw().`

export const explainRoot = (root: unknown): string =>
  `The root to render into is ${typeof root === 'string' ? `the string "${root}"` : String(root)}, and not an element. Check the id or selector, and run the script after the element exists (type="module" does).`

let nesting = 0

/** Wraps a render that waits for its root, and ends a chain of them before the stack does. */
export const watchNesting = (root: Instance, render: () => void) => (): void => {
  if (nesting >= MAX_ROUNDS) {
    const advice = `A render loop: ${placeOf(root)} was rendered ${MAX_ROUNDS} times from inside its own view or hooks. Take that call out of them.`
    return fail(root, new Error(advice))
  }
  nesting++
  try {
    render()
  } finally {
    nesting--
  }
}
