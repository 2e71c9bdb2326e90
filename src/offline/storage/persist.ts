import { host, hosted } from '../../part'

/**
 * An effect function that asks the browser not to evict this site's data, and gives whether it has
 * agreed. Firefox asks the user, so call it after a click.
 */
export const persistStorage = /* @__PURE__ */ hosted(
  async function persistStorage(): Promise<boolean> {
    return !host && !!(await globalThis.navigator?.storage?.persist?.())
  },
)
