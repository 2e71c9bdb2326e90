import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'
import { decodeSaved, encodeSaved, type SavedFormat } from './saved-format'
import { fieldAt, firstChange } from './saved-value'
import {
  isStorageError,
  readStorage,
  type StorageError,
  type StorageItem,
  writeStorage,
} from './storage'
import { inStorage } from './storage-effects'

/** Where state is saved, and in what shape. */
export interface SavedStateOptions<Value> extends StorageItem, SavedFormat<Value> {}

/** What another tab has saved. `value` is `null` if it removed the item. */
export type SavedEvent<Value> =
  | { readonly type: 'value'; readonly value: Value | null }
  | { readonly type: 'error'; readonly error: StorageError }

/** Made by `savedState`. `load`, `save` and `discard` are effect functions that throw a `StorageError`. */
export interface SavedState<Value> {
  /** Gives the saved value, migrated, or `null` if there is none. It never writes. */
  readonly load: () => Value | null
  /** Saves the value, unless what is stored is corrupt or newer. */
  readonly save: (value: Value) => void
  /** Removes what is stored, whatever it is. */
  readonly discard: () => void
  /** A subscription to what other tabs save. */
  readonly onChange: <Action extends AnyAction>(
    toAction: (event: SavedEvent<Value>) => Action,
  ) => Sub<Action, 'saved'>
}

/**
 * Keeps a value in web storage as JSON, with a version. Data that cannot be read is never
 * overwritten: `save` fails until `discard` has removed it.
 *
 * @example
 * const saved = savedState({ key: 'todos', version: 1, schema: Todos })
 * Effect.from({ func: saved.save, input: todos, error: () => ({ type: 'unsaved' }) })
 */
export function savedState<Value>(options: SavedStateOptions<Value>): SavedState<Value> {
  const { key, area } = options
  /** The text last saved from here, which needs no second check. */
  let written: string | undefined

  const load = (): Value | null => {
    const text = readStorage(options)
    return text === null ? null : decodeSaved(text, options)
  }

  const save = (value: Value): void => {
    const text = encodeSaved(value, options)
    let loaded: Value
    try {
      loaded = decodeSaved(text, options)
    } catch (cause) {
      const { message } = cause as Error
      throw new TypeError(`This value was not saved, as it could not be loaded again. ${message}`, {
        cause,
      })
    }
    const change = firstChange(value, loaded)
    if (change) {
      const reason = options.schema
        ? 'The schema must give back what was saved: transform the value elsewhere'
        : 'Save plain data, or give a schema that restores it'
      throw new TypeError(
        `This value was not saved, as ${fieldAt(change)} would come back changed. ${reason}.`,
      )
    }
    // Checked on every save, because a tab with a newer app may have written since the load.
    if (readStorage(options) !== written) load()
    writeStorage({ key, area, text })
    written = text
  }

  const start = (dispatch: Dispatch<SavedEvent<Value>>): (() => void) => {
    const listener = (event: StorageEvent): void => {
      // The key is null when the whole area was cleared.
      if ((event.key ?? key) !== key || event.storageArea !== window[`${area ?? 'local'}Storage`])
        return
      try {
        dispatch({ type: 'value', value: load() })
      } catch (error) {
        if (!isStorageError(error)) throw error
        dispatch({ type: 'error', error })
      }
    }
    window.addEventListener('storage', listener)
    return () => window.removeEventListener('storage', listener)
  }

  return {
    load: inStorage(load),
    save: inStorage(save),
    discard: inStorage(function discard() {
      writeStorage({ key, area, text: null })
    }),
    onChange: (toAction) =>
      Sub.map(toAction, Sub.from({ key: 'saved', input: { key, area }, start })),
  }
}
