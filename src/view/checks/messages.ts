// Development only: how messages name things.
import { domOf } from '../dom/native'
import { ancestry, type Instance } from '../dom/instance'
import { Kind } from '../vnode/vnode'

let rendering: Instance | null = null

/** Records whose view is running, for the messages of `m`. */
export function setRendering(instance: Instance | null): void {
  rendering = instance
}

export function warn(message: string): void {
  console.error(`Ulmus: ${message}`)
}

export const showKey = (key: unknown): string =>
  typeof key === 'string' ? JSON.stringify(key) : String(key)

function nameOf({ kind, tag }: Instance): string | undefined {
  if (kind !== Kind.Function && kind !== Kind.Object) return
  const { name, view } = tag as { name?: unknown; view?: { name: string } }
  return [name, view?.name]
    .map((text) => (typeof text === 'string' ? text.replace(/^bound /, '') : ''))
    .find((text) => text && text !== 'view')
}

/** Such as `<ul> in TodoList`. An object component has no name unless it is given one. */
export function placeOf(instance: Instance): string {
  const chain = ancestry(instance)
  const component = chain.map(nameOf).find(Boolean)
  const elements = chain
    .filter(({ kind }) => kind === Kind.Element || kind === Kind.Root)
    .map((at) => `<${at.tag ?? domOf(at).nodeName.toLowerCase()}>`)
  return component ? `${elements[0]} in ${component}` : elements.slice(0, 3).join(' in ')
}

export function explainBadTag(tag: unknown): string {
  const where = rendering ? ` by the view at ${placeOf(rendering)}` : ''
  const found = tag && typeof tag === 'object' ? 'an object with no view' : String(tag)
  return `m was given ${found} as a component${where}. Check its import and its spelling: a component is a function, or an object with a view.`
}
