// @vitest-environment node
// React Native has a `window`, which has no events, and no `document`.
import { act, createElement } from 'react'
import renderer from 'react-test-renderer'
import { createProvider } from 'ulmus/react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { garden } from '../support/garden'
import { pause } from '../support/programs'

test('without a DOM, components read, submit a form, and tell of the focus and the network', async () => {
  vi.stubGlobal('window', globalThis)
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
  vi.stubGlobal('IS_REACT_NATIVE_TEST_ENVIRONMENT', true)
  onTestFinished(() => void vi.unstubAllGlobals())
  const { app, tree, reads, writes } = garden()
  const onError = vi.fn()
  const { Provider, useDispatch, useForm, useRead } = createProvider<any, any>({ ...app, onError })
  let form, dispatch, screen
  function Screen() {
    form = useForm('form' as never)
    dispatch = useDispatch()
    return `${useRead(tree.of(1)).value} ${form.field('name').errors}`
  }
  const step = (work) => act(async () => (work(), pause()))
  await step(() => (screen = renderer.create(createElement(Provider, null, createElement(Screen)))))
  await step(() => reads[0].resolve('Elm'))
  await step(() => form.submit())
  expect([typeof document, screen.toJSON()]).toEqual(['undefined', 'Elm Name it.'])
  await step(() => form.field('name').set('Ash'))
  await step(() => form.field('name').widget.onblur())
  await step(() => form.submit())
  expect(writes[0].input).toEqual({ name: 'Ash', isTall: false })

  for (const [index, returned] of ['focus', 'network'].entries()) {
    await step(() => dispatch(returned))
    await step(() => reads[index + 1].resolve(returned))
    expect(screen.toJSON()).toBe(`${returned} `)
  }
  await step(() => screen.unmount())
  expect(onError).not.toHaveBeenCalled()
})
