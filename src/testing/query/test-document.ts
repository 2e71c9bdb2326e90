import { findJsdom } from '../program/dom/load-jsdom'

/** The global document, or else a new one that no other test shares. */
export function testDocument(): Document {
  if (typeof document !== 'undefined') return document
  if (!globalThis.process?.getBuiltinModule) {
    throw new Error('query needs a global document, or Node 20.16 or later to load jsdom.')
  }
  const load = findJsdom()
  if (!load) {
    throw new Error(
      'query found no global document and no jsdom. Run: npm install --save-dev jsdom',
    )
  }
  return new (load().JSDOM)('<!doctype html>', { url: 'http://localhost/' }).window.document
}
