// @vitest-environment jsdom
import { Effect, runProgram } from 'ulmus'
import { insertPanel } from 'ulmus/devtools'
import { insertReporter } from 'ulmus/report'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import * as harnesses from '../support/harnesses'
import { loadReact } from '../support/react'

const [react18, react19] = [await loadReact(18), await loadReact(19)]

const counter = (visits: number) => ({
  init: () => [{ visits }, Effect.none()],
  update: ({ visits }, by) => [{ visits: visits + by }, Effect.none()],
})

function textOf({ visits }) {
  if (visits === 2) throw new Error('Two cannot be drawn')
  return `${visits}`
}

// React also throws an error at the window.
const quiet = (event: Event) => event.preventDefault()
beforeEach(() => {
  window.addEventListener('error', quiet)
  vi.spyOn(console, 'error').mockImplementation(() => {})
})
afterEach(() => {
  window.removeEventListener('error', quiet)
  document.body.replaceChildren()
  vi.restoreAllMocks()
})

function reporting() {
  const files: any[] = []
  const reporter = insertReporter({ onReport: ({ history }) => files.push(JSON.parse(history)) })
  const reported = (file: object) => expect.poll(() => files).toMatchObject([file])
  return { reporter, files, reported }
}

const VIEW = { report: { phase: 'view', message: 'Two cannot be drawn' } }

describe.each(
  Object.entries({
    ulmus: harnesses.bundled,
    'a custom element': harnesses.customElement,
    Mithril: harnesses.realMithril,
    'React 18': harnesses.reactHarness(react18, 'Fragment'),
    'React 19 in StrictMode': harnesses.reactHarness(react19, 'StrictMode'),
    Vue: harnesses.vue,
    Svelte: await harnesses.svelteHarness(),
  }),
)('under %s', (name, { root, provider, step = async (work) => work() }) => {
  const place = () => document.body.appendChild(document.createElement('div'))
  // Without a boundary of the app's, the view layer throws the error too.
  const crashing = (work) => (async () => step(work))().catch(() => {})

  test.each([0, 2])(
    "a root's view that throws is reported, if the count starts at %i",
    async (visits) => {
      const { reporter, reported } = reporting()
      let dispatch
      const program: any = {
        ...counter(visits),
        transformProgram: (run) => insertPanel()(reporter(run)),
      }
      const draw = root(place(), program, (props: any) => ({
        onclick: (dispatch = props.dispatch),
        text: textOf(props),
      }))
      await step(() => draw({ user: 0, label: '' }))
      await expect.poll(() => dispatch).toBeDefined()
      if (!visits) await step(() => dispatch(2))
      await reported({ ...VIEW, start: { visits }, steps: visits ? [] : [{ action: 2 }] })
      await step(() => draw(null))
    },
  )

  // Svelte's errors reach only a boundary of the app's.
  if (provider && name !== 'Svelte')
    test.each([
      [0, false],
      [2, false],
      // Each React is loaded with a copy of Ulmus of its own, which this store is not from.
      ...(name === 'Vue' ? [[0, true]] : []),
    ] as [number, boolean][])(
      "a provider's component that throws is reported, from %i, with a given store: %s",
      async (visits, isGiven) => {
        const { reporter, reported } = reporting()
        let dispatch
        const program: any = { ...counter(visits), transformProgram: reporter }
        const store: any = isGiven ? reporter(runProgram as any)(program) : undefined
        const draw = provider!(place(), program, store)
        const use = (hooks) => {
          const state = hooks.select((state) => state)
          dispatch = hooks.dispatch()
          return () => textOf(state())
        }
        await crashing(() => draw([{ key: 'a', input: 0, use }]))
        if (!visits) await crashing(() => dispatch(2))
        await reported({ ...VIEW, start: { visits } })
        await crashing(() => draw(null))
      },
    )
})

test.each([false, true])(
  'what a password control has held is masked under any name; shown as text: %s',
  async (isShown) => {
    const { reporter, files } = reporting()
    const store: any = reporter(runProgram as any)({
      init: () => [{}, []],
      update: (state: object, fields: object) => [{ ...state, ...fields }, []],
    } as any)
    document.body.innerHTML = '<input type="password"><button>Show</button>'
    const [input, button] = document.body.children as any
    button.onclick = () => (input.type = 'text')
    input.oninput = () => store.dispatch({ draft: input.value })
    if (isShown) button.click()
    await Promise.resolve()
    input.focus()
    for (const key of 'seven-elms-41') {
      input.value += key
      input.dispatchEvent(new Event('input', { bubbles: true }))
    }
    input.remove()
    for (let count = 0; count < 295; count++) store.dispatch({ count })
    await reporter.report()
    expect(files[0].start.draft).toHaveLength(8)
    expect(JSON.stringify(files)).not.toMatch(/seven|elms/)
    store.stop()
  },
)
