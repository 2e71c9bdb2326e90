export interface Dom {
  readonly window: Window & typeof globalThis
  reconfigure(options: { url: string }): void
}

export interface Jsdom {
  readonly JSDOM: new (html: string, options: object) => Dom
  readonly VirtualConsole: new () => object
}

/**
 * The function that loads jsdom, if it is installed. Steps may be synchronous, so it uses `require`.
 * Nothing is imported from Node, which keeps the entries usable in a browser, and `import.meta` is
 * avoided, which CommonJS lacks.
 */
export function findJsdom(): (() => Jsdom) | undefined {
  const createRequire = globalThis.process?.getBuiltinModule?.('node:module').createRequire
  if (!createRequire) return
  const path = process.getBuiltinModule('node:path')
  // The project is found from the working directory, or else from the script that is running.
  for (const from of ['package.json', ...process.argv.slice(1, 2)]) {
    const load = createRequire(path.resolve(from))
    try {
      load.resolve('jsdom')
    } catch {
      continue
    }
    return () => load('jsdom') as Jsdom
  }
}
