// Secrets that are only a part of a text: of a URL, a header, or JSON.
import type { Json } from './value-json'

/** What comes before the credentials in an `Authorization` header. */
export const SCHEME = /^(Bearer|Basic|Token) (?=.)/i

/** `name=value` in a query, a fragment, a form's body or a cookie. */
const PARAMETER = /(?:^|[?#&;\s])([^?#&;=\s]{1,100})=([^#&;\s"'<>]+)/g
/** `"name": "value"` or `name='value'`, as in JSON, markup, a shell or a log line. */
const QUOTED =
  /(?<![\w.-])([\w.-]{1,100})\\?["']?\s{0,9}(?:=>?|:)\s{0,9}(?:"((?:[^"\\]|\\.){1,10000})"|'((?:[^'\\]|\\.){1,10000})'|\\"([^"\\]{1,10000})\\")/g
/** `"name": "value"`, where the name may have any characters. */
const JSON_FIELD = /"([^"\\]{1,100})"\s*:\s*"((?:[^"\\]|\\.){1,10000})"/g
/** `name: value` or `name = value`, as in a header or YAML. A plain word there is likely prose. */
const UNQUOTED =
  /(?<![\w.-])([\w.-]{1,100})(?: *: *| += *)(?:(?:basic|bearer|token) +)?(?=([^\s"'<>,;&{}[\]]{5,4000}))(?![a-z]+[.!?]?(?:[\s"'<>,;]|$))/gi
/** `Authorization: Basic …`, whatever the credentials look like. */
const AUTHORIZATION = /\b(authorization) *: *(?:basic|bearer|token) +([\w.+/=~-]+)/gi
/** `<name>value</name>`. */
const ELEMENT = /<([\w:.-]{1,100})>([^<]{1,10000})<\//g
/** `<input name="…" value="…">` and `<meta name="…" content="…">`. */
const NAMED_TAG =
  /\bname=["']([^"']{1,100})["'][^<>]{0,200}?\b(?:value|content)=["']([^"']{1,10000})["']/g
const NAMED = [QUOTED, JSON_FIELD, UNQUOTED, AUTHORIZATION, ELEMENT, NAMED_TAG]

/** What is secret under any name: a URL's password, a bearer token, a JSON Web Token and a private key. */
const BY_SHAPE = [
  /:\/\/[^/:@\s]*:([^/@\s]+)@/g,
  /\bbearer +([\w.+/=~-]{10,}|(?=[a-z]*\d)[\w.+/=~-]{5,})/gi,
  /(?<![\w-])(eyJ[\w-]{8,}\.[\w-]+\.[\w-]*)/g,
  /PRIVATE KEY-----\s+([^-]{1,10000}?)\s+-----END/g,
]

/** How many times a text may be wrapped in another, as a URL is in `?next=`. */
const MAX_NESTING = 3

function unescapeUrl(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The secrets that a text has under secret names, as they are spelled there and as they are meant. */
export function secretsIn(text: string, isSecret: (name: string) => boolean, depth = 0): string[] {
  const found: string[] = []
  for (const [, name, raw] of text.includes('=') ? text.matchAll(PARAMETER) : []) {
    const meant = unescapeUrl(raw)
    if (isSecret(unescapeUrl(name))) found.push(raw, meant, unescapeUrl(raw.replaceAll('+', ' ')))
    else if (depth < MAX_NESTING) found.push(...secretsIn(meant, isSecret, depth + 1))
  }
  for (const pattern of /[=:<]/.test(text) ? NAMED : []) {
    for (const [, name, ...spellings] of text.matchAll(pattern)) {
      const value = spellings.find(Boolean)!
      if (isSecret(name)) found.push(value.replace(SCHEME, ''))
      else if (pattern === QUOTED && depth < MAX_NESTING)
        found.push(...secretsIn(value, isSecret, depth + 1))
    }
  }
  for (const pattern of BY_SHAPE)
    for (const [, secret] of text.matchAll(pattern)) found.push(secret)
  return found.filter((secret) => !/^(true|false|null)$/.test(secret))
}

/** The value of a text that is a JSON object or list. */
export function jsonIn(text: string): Json | undefined {
  try {
    if (/^\s*[{[]/.test(text)) return JSON.parse(text) as Json
  } catch {
    // It only starts like JSON.
  }
}

/** One character, or one byte of it, as a URL or JSON may spell it any number of times over. */
const SPELLED = /%(?:25)*([\da-f]{2})|\\+u([\da-f]{4})|\\*([^])/giu

/** A text without its escapes, as bytes, and where in the text each byte starts. */
function unspell(text: string): { bytes: string; starts: number[] } {
  const utf8 = new TextEncoder()
  const starts: number[] = []
  let bytes = ''
  for (const { 1: byte, 2: unit, 3: plain, index } of text.matchAll(SPELLED)) {
    const character = plain ?? String.fromCharCode(parseInt(unit, 16))
    for (const code of byte ? [parseInt(byte, 16)] : utf8.encode(character)) {
      // A query may spell a space as a plus, and its reader takes a plus for one.
      bytes += code === 0x2b ? ' ' : String.fromCharCode(code)
      starts.push(index)
    }
  }
  return { bytes, starts }
}

/** The parts of the texts that are one of the secrets in another spelling. */
export function respellings(texts: Iterable<string>, secrets: readonly string[]): string[] {
  const wanted = secrets.map((secret) => unspell(secret).bytes)
  const found: string[] = []
  for (const text of texts) {
    if (!/[%+\\]/.test(text)) continue
    const { bytes, starts } = unspell(text)
    for (const secret of wanted) {
      for (let at = -1; (at = bytes.indexOf(secret, at + 1)) >= 0; at += secret.length - 1)
        found.push(text.slice(starts[at], starts[at + secret.length]))
    }
  }
  return found
}
