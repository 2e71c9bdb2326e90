// @vitest-environment jsdom
import { act, createElement as h } from 'react'
import { createRoot } from 'react-dom/client'
import { createForm } from 'ulmus/form'
import { toProps } from 'ulmus/react'
import { expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

const file = new File(['x'], 'elm.txt')
const form = createForm('files', {
  schema: z.object({ one: z.file().nullable(), many: z.array(z.file()) }),
  values: { one: null, many: [] },
})
const attrsOf = (path, values) => form.bind(form.init(values)[0], () => {}).field(path).attrs

function show(props: object) {
  const element = document.createElement('div')
  const root = createRoot(element)
  const draw = (props: object) => act(() => root.render(h('input', props)))
  onTestFinished(() => act(() => root.unmount()))
  draw(props)
  return { input: element.querySelector('input')!, draw }
}

test.each(['one', 'many'])(
  'a new input can be drawn for the field %s, which holds files',
  (path) => {
    const { input } = show({ type: 'file', ...toProps(attrsOf(path, { one: file, many: [file] })) })
    expect([input.name, input.value]).toEqual([path, ''])
  },
)

test.each(['one', 'many'])(
  'the input is emptied with the field %s, and React does not warn',
  (path) => {
    const warn = vi.spyOn(console, 'error')
    onTestFinished(() => warn.mockRestore())
    const propsOf = (values) => toProps({ ...attrsOf(path, values), type: 'file' })
    const { input, draw } = show(propsOf({}))
    const written = vi.spyOn(input, 'value', 'set')
    draw(propsOf({ one: file, many: [file] }))
    expect(written.mock.calls).toEqual([])
    draw(propsOf({}))
    expect([written.mock.calls, warn.mock.calls]).toEqual([[['']], []])
  },
)
