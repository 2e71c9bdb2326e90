interface Jsdom {
  readonly JSDOM: new (html: string, options: object) => { readonly window: { document: Document } }
}

/**
 * `query` is synchronous, so jsdom is loaded with `require`. Nothing is imported from Node, which
 * keeps the entry usable in a browser, and `import.meta` is avoided, which CommonJS lacks.
 */
function loadJsdom(): Jsdom {
  const createRequire = globalThis.process?.getBuiltinModule?.('node:module').createRequire
  if (!createRequire) {
    throw new Error('query needs a global document, or Node 20.16 or later to load jsdom.')
  }
  const path = process.getBuiltinModule('node:path')
  // The project is found from the working directory, or else from the script that is running.
  for (const from of ['package.json', ...process.argv.slice(1, 2)]) {
    const load = createRequire(path.resolve(from))
    try {
      load.resolve('jsdom')
    } catch {
      continue
    }
    return load('jsdom') as Jsdom
  }
  throw new Error('query found no global document and no jsdom. Run: npm install --save-dev jsdom')
}

/** The global document, or else a new one that no other test shares. */
export function testDocument(): Document {
  if (typeof document !== 'undefined') return document
  const { JSDOM } = loadJsdom()
  return new JSDOM('<!doctype html>', { url: 'http://localhost/' }).window.document
}
