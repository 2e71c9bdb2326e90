import { h, render } from 'preact'
import { useEffect } from 'preact/hooks'
import { act } from 'preact/test-utils'
import { type Screen, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { createRoot } from '../../../examples/adapters/preact-adapter'
import { notes, textsOf } from './notes'

const mount: Screen['mount'] = ({ root, program, attrs }) => {
  render(h(createRoot(program), attrs), root)
  return () => render(null, root)
}

function view({ notes, draft, dispatch }: any) {
  useEffect(() => dispatch('opened'), [])
  const onInput = ({ target }) => dispatch({ typed: target.value })
  return [
    notes.map((note) => h('li', null, note)),
    h('input', { 'aria-label': 'Note', value: draft, onInput }),
    h('button', { onClick: () => dispatch('saved') }, 'Save'),
  ]
}

test.each([
  ['with act', { mount, act: (work) => void act(work) }],
  ['with mount alone', { mount }],
])("another adapter's screen runs the kit, %s", async (_, screen) => {
  const app = testProgram({ ...notes, view, screen })
  await app.settle()
  expect(textsOf(app, 'li')).toEqual(['Elm'])
  await app.type('Note', 'Oak')
  await app.click('button', 'Save')
  await app.settle()
  expect(textsOf(app, 'li')).toEqual(['Elm', 'Oak'])
})
