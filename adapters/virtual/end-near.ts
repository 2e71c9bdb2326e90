import type { RowKey } from './viewport'

/** Returns a function that says, after each draw, whether to tell that one end is near. */
export function watchEnd(): (items: object, lastKey: RowKey, isNear: boolean) => boolean {
  let toldKey: RowKey | undefined
  // Time travel brings back an earlier array, whose end has asked for more already.
  const told = new WeakSet<object>()
  return (items, lastKey, isNear) => {
    const isNews = isNear && lastKey !== toldKey && !told.has(items)
    toldKey = isNear ? lastKey : undefined
    told[isNear ? 'add' : 'delete'](items)
    return isNews
  }
}
