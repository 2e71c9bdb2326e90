import type { Instance } from './instance'

// Only elements with a handler or a controlled value are tagged. A property is cheaper than a WeakMap.
const INSTANCE = Symbol()

interface Tagged {
  [INSTANCE]?: Instance
}

export function tagElement(instance: Instance): void {
  ;(instance.dom as Tagged)[INSTANCE] = instance
}

export const instanceOf = (target: EventTarget): Instance | undefined =>
  (target as Tagged)[INSTANCE]
