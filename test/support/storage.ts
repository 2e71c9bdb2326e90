// Node 25 and later have storage globals of their own, so Vitest does not copy jsdom's over them.
const { jsdom } = globalThis as any
if (jsdom)
  for (const name of ['Storage', 'localStorage', 'sessionStorage'])
    Object.defineProperty(globalThis, name, {
      value: jsdom.window[name],
      configurable: true,
      writable: true,
    })
