const NEEDS_ESCAPE = /[&<>"\r\0]/
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\0': '\uFFFD',
}

/** For text and for attribute values. A parser would turn a bare carriage return into a line feed. */
export const escapeHtml = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? text.replace(/[&<>"\r\0]/g, (sign) => ENTITIES[sign]) : text
