import { Flag, type Instance } from './instance'

/** Indexed by `Flag.Namespace`. */
export const NAMESPACES = [
  'http://www.w3.org/1999/xhtml',
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
]

/** Returns a new element's namespace, and flags its instance with that of its children. */
export function enterNamespace(instance: Instance): number {
  const { tag, flags } = instance
  const namespace = tag === 'svg' ? Flag.Svg : tag === 'math' ? Flag.MathMl : flags & Flag.Namespace
  if (namespace)
    instance.flags = Flag.New | Flag.Foreign | (tag === 'foreignObject' ? 0 : namespace)
  return namespace
}
