/** In the element's own language, a letter as an escape. Only script and CSS have one. */
function escapeName(tag: string, name: string): string {
  const code = name.charCodeAt(0).toString(16)
  const letter = tag === 'script' ? `\\u00${code}` : tag === 'style' ? `\\${code} ` : `&#x${code};`
  return letter + name.slice(1)
}

/**
 * The text of an element in which entities mean nothing. Only the name of a tag that would end it,
 * or one of those `around` it, is escaped. A letter can be, where a `<` cannot: in a regular
 * expression and an identifier as well as in a string.
 */
export function escapeRawText(tag: string, text: string, around: readonly string[] = []): string {
  const escape = (_: string, start: string, name: string): string => start + escapeName(tag, name)
  const names = [tag, ...around].join('|')
  text = text.replace(new RegExp(`(</)(${names})(?=[\\t\\n\\f\\r />])`, 'gi'), escape)
  // After `<!--`, a `<script>` makes the parser pass over the next end tag.
  const comment = tag === 'script' ? text.indexOf('<!--') : -1
  return comment < 0
    ? text
    : text.slice(0, comment) + text.slice(comment).replace(/(<)(script)(?=[\t\n\f\r />])/gi, escape)
}
