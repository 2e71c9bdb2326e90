import { host } from '../../src/program/host'
import { inStorage } from './storage-effects'

/** Names an item of web storage. */
export interface StorageItem {
  readonly key: string
  /** `local` (the default) lasts and is shared by tabs; `session` belongs to one tab. */
  readonly area?: 'local' | 'session' | undefined
}

/** Why an item could not be read or written. With `corrupt` and `newer`, `text` is what is stored. */
export type StorageError = { readonly message: string } & (
  | { readonly kind: 'unavailable' | 'full' }
  | { readonly kind: 'corrupt' | 'newer'; readonly text: string }
)

/** An Error, so that it has a stack when nothing handles it, whose fields all survive JSON. */
export const storageError = (fields: StorageError, cause?: unknown): StorageError =>
  Object.assign(new Error(undefined, cause ? { cause } : {}), { name: 'StorageError' }, fields)

/** Tells a failure of storage from any other error, such as in the `error` handler of an effect. */
export function isStorageError(error: unknown): error is StorageError {
  const { kind, message } = (error ?? {}) as Partial<StorageError>
  return typeof message === 'string' && ['unavailable', 'full', 'corrupt', 'newer'].includes(kind!)
}

/** Runs `work` on the item's area, and names what goes wrong. */
function inArea<Value>(
  { key, area = 'local' }: StorageItem,
  work: (storage: Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>) => Value,
): Value {
  if (typeof key !== 'string' || !['local', 'session'].includes(area)) {
    throw new TypeError("Name an item of storage as { key }, or as { key, area: 'session' }.")
  }
  try {
    return work(host?.storage(area) ?? window[`${area}Storage`])
  } catch (cause) {
    throw storageError(
      (cause as Error).name === 'QuotaExceededError'
        ? {
            kind: 'full',
            message: `Storage is full, so "${key}" keeps its old value. Free some space, or store less.`,
          }
        : {
            kind: 'unavailable',
            message: `Storage is not available for "${key}". The browser's settings may block it.`,
          },
      cause,
    )
  }
}

/** An effect function that gives the stored text, or `null` if there is none, as on a server. */
export const readStorage = /* @__PURE__ */ inStorage(function readStorage(
  item: StorageItem,
): string | null {
  if (!host && typeof window === 'undefined') return null
  return inArea(item, (storage) => storage.getItem(item.key))
})

/** An effect function that stores text, or removes the item if `text` is `null`. */
export const writeStorage = /* @__PURE__ */ inStorage(function writeStorage(
  item: StorageItem & { readonly text: string | null },
): void {
  const { key, text } = item
  if (text !== null && typeof text !== 'string') {
    throw new TypeError(
      `Storage holds only text. To keep other data under "${key}", use savedState.`,
    )
  }
  inArea(item, (storage) => (text === null ? storage.removeItem(key) : storage.setItem(key, text)))
})
