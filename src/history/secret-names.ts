/** docs/devtools.md lists these. */
const USUAL =
  /pass[-_]?(word|wd|phrase|code)|pwd|token|jwt|secret|credential|authorization|cookie|session[-_]?(id|key)|(api|private)[-_]?key/i

export const isUsualName = (name: string): boolean => USUAL.test(name)

/** Whether a name is a usual one, or one of the app's `own`. */
export const isSecretName = (name: string, own: readonly (string | RegExp)[]): boolean =>
  isUsualName(name) ||
  own.some((one) =>
    typeof one === 'string' ? one.toLowerCase() === name.toLowerCase() : name.search(one) >= 0,
  )

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[-_.,]/g, ' ')
    .toLowerCase()

/** A number under such a name is a count or a time, with which `update` reckons. */
export const isQuantity = (name: string): boolean =>
  /tokens|\b(count|length|ttl|(issued|created|updated) ?at)\b|expir/.test(wordsOf(name))

/** As `refresh`, `accessToken`, `expires_in`, `oauth2` and `x-api-key` are spelled. */
const FIELD_NAME = /^([A-Za-z][a-z]{0,15}([A-Z][a-z]+|_[a-z]+)*\d?|[Xx]-[A-Za-z-]+)$/

/** Whether a key under a secret name is itself a secret, as in `tokens: { 'sk-41f9': … }`. */
export const isSecretKey = (key: string): boolean =>
  /^[\w.+/=~-]{6,}$/.test(key) && !FIELD_NAME.test(key)
