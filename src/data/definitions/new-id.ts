import { host } from '../../part'

const hex = (byte: number): string => byte.toString(16).padStart(2, '0')

/**
 * A random UUID for a new thing, so that it can be shown and edited before the server has answered.
 * Call it in an event handler, and put the result in the action: `update` must stay pure.
 *
 * @example
 * onclick: () => dispatch({ type: 'added', id: newId() })
 */
export function newId(): string {
  const random = host?.random
  // `crypto.randomUUID` is missing on a page that is served over plain HTTP.
  const bytes = random
    ? Uint8Array.from({ length: 16 }, () => random() * 256)
    : crypto.getRandomValues(new Uint8Array(16))
  // These bits say that it is of version 4.
  bytes[6] = (bytes[6] & 0x0f) | 0x40
  bytes[8] = (bytes[8] & 0x3f) | 0x80
  return Array.from(bytes, hex)
    .join('')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}
