// @vitest-environment jsdom
// Controls whose value a framework cannot simply write, and mistakes with its hooks.
import { compose, runProgram } from 'ulmus'
import { createData, resource, serveComponents } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { createProvider } from 'ulmus/vue'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { createApp, h, nextTick } from 'vue'
import * as z from 'zod'
import { loadSvelte } from '../support/svelte'

afterEach(() => (vi.restoreAllMocks(), vi.useRealTimers()))

const trees = resource('trees', async () => [])
const data = createData([trees])
const form = createForm('tree', {
  schema: z.object({ tags: z.array(z.string()), photo: z.file().nullable() }),
  values: { tags: ['old', 'tall'], photo: null },
})
const app: any = compose({ parts: { data, components: serveComponents(data), form } })
const TAGS = ['old', 'sick', 'tall']

function showInVue(Provider, setup, store?) {
  const element = document.createElement('div')
  const running = createApp(() => h(Provider, { store }, () => h({ setup })))
  running.mount(element)
  onTestFinished(() => running.unmount())
  return element
}

const LAYERS = {
  async Vue(store) {
    const { Provider, useForm } = createProvider(app) as any
    const setup = () => {
      const view = useForm('form')
      const options = () => TAGS.map((tag) => h('option', tag))
      return () => [
        h('select', view.value.field('tags').attrs, options()),
        h('input', { type: 'file', ...view.value.field('photo').attrs }),
      ]
    }
    return [showInVue(Provider, setup, store), nextTick] as const
  },
  async Svelte(store) {
    const svelte = await loadSvelte('client', {
      Page: `<script>const { hooks, store } = $props(); hooks.provide({ store }); const view = hooks.useForm('form')</script>
        <select {...view.current.field('tags').attrs}>${TAGS.map((tag) => `<option>${tag}</option>`).join('')}</select>
        <input type="file" {...view.current.field('photo').attrs} />`,
    })
    const target = document.createElement('div')
    const page = svelte.mount(svelte.Page, {
      target,
      props: { hooks: svelte.createProvider(app), store },
    })
    onTestFinished(() => svelte.unmount(page))
    svelte.flushSync()
    return [target, svelte.flushSync] as const
  },
}

test.each(Object.entries(LAYERS))(
  'under %s, a multiple select and a file input follow their fields',
  async (_, show) => {
    const warned = vi.spyOn(console, 'warn')
    const store: any = runProgram(app)
    const [element, flush] = await show(store)
    const selected = () =>
      [...element.querySelectorAll('option')]
        .filter((one) => one.selected)
        .map(({ value }) => value)
    expect(selected()).toEqual(['old', 'tall'])

    const values = { tags: ['old', 'sick'], photo: new File([''], 'elm.png') }
    store.dispatch({ type: 'form', action: { type: 'changed', values } })
    await flush()
    expect(selected()).toEqual(['old', 'sick'])
    expect(warned).not.toHaveBeenCalled()
  },
)

test('under Vue, a resource in the place of a need is explained', () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { Provider, useRead } = createProvider(app) as any
  expect(() => showInVue(Provider, () => useRead(trees).value)).toThrow('resource.of(input)')
})

test("under Vue, another provider's composable is let through for a hot reload, and then explained", () => {
  vi.useFakeTimers()
  const [old, edited]: any[] = [createProvider(app), createProvider(app)]
  showInVue(old.Provider, () => (edited.useDispatch(), () => ''))
  expect(() => vi.advanceTimersByTime(1000)).toThrow('the same createProvider')
})
