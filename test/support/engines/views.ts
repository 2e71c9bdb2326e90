import { beforeAll } from 'vitest'
import { bundle, type Page, useEngine } from './index'

/** Pages with all of `ulmus` as globals, beside `root`, `log`, and `run` with its `state` and `dispatch`. */
export function useViews() {
  const browser = useEngine()
  const scripts: Record<string, string> = {}

  beforeAll(async () => {
    const source = `
    import * as ulmus from 'ulmus'
    Object.assign(window, ulmus, { root: document.getElementById('root'), log: [] })
    // Mounts a program whose actions are patches of its state, which 'accept' may change or refuse.
    window.run = (first, view, accept = (next) => next) =>
      mount(root, createElmishRootComponent({
        init: () => [first, []],
        update: (state, patch) => [accept({ ...state, ...patch }) ?? state, []],
        view: ({ dispatch, children, ...state }) => (Object.assign(window, { state, dispatch }), view(state)),
      }))`
    scripts.development = await bundle(source)
    scripts.production = await bundle(source, { production: true })
  })

  async function start(setUp, argument?, mode = 'production') {
    const page = await browser.open(scripts[mode])
    await page.evaluate(setUp, argument)
    return page
  }

  return { ...browser, start }
}

/** The focused input's text and selection. */
export const caret = (page: Page) =>
  page.read('input:focus', (input) => [input.value, input.selectionStart, input.selectionEnd])
