// Forms that note what they send.
import { createElement as h } from 'react'
import { createPortal } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { m, render, runProgram } from 'ulmus'
import { createForm } from 'ulmus/form'
import { toProps, useProgram } from 'ulmus/react'
import { renderToString } from 'ulmus/server'
import * as z from 'zod'

export const sent: unknown[] = []
const formOf = (id: string, values: object): any =>
  createForm(id, { schema: z.any(), values, submit: (output) => void sent.push(output) })

const form = formOf('all', {
  text: '',
  area: 'old',
  count: 1,
  agrees: false,
  size: 'small',
  tags: ['a'],
  rows: [{ id: 'bob', n: '' }],
})

const view = ({ attrs, field, list }) =>
  m(
    'form',
    attrs,
    m('input', field('text').attrs),
    m('textarea', field('area').attrs),
    m('input[type=number]', field('count').attrs),
    m('input', field('agrees').attrs),
    ['small', 'large'].map((size) => m('input', field('size').option(size))),
    ['a', 'b'].map((tag) => m('input', field('tags').option(tag))),
    list('rows').rows.map(({ key, path }) => m('input', { key, ...field(`${path}.n`).attrs })),
    m('button', 'Save'),
  )

let store
export const fill = (values) => store.dispatch(form.fill(values))

export function show(values?: object) {
  store = runProgram<any, any>({ ...form, init: () => form.init(values) })
  const draw = () => render(document.body, view(form.bind(store.getState(), store.dispatch)))
  store.subscribe(() => queueMicrotask(draw))
  draw()
}

export function showServed() {
  document.body.innerHTML = renderToString(view(form.bind(form.init()[0], () => {})))
}

export function showNested() {
  const forms = { outer: formOf('outer', { outer: '' }), inner: formOf('inner', { inner: '' }) }
  function Form({ id, children }: any) {
    const [state, dispatch] = useProgram<any, any>(forms[id])
    const { attrs, field } = forms[id].bind(state, dispatch)
    const buttons = ['reset', 'submit'].map((type: any) => h('button', { type }, type))
    return h(
      'form',
      { id, ...toProps(attrs) },
      h('input', toProps(field(id).attrs)),
      ...buttons,
      children,
    )
  }
  const root = createRoot(document.body.appendChild(document.createElement('div')))
  root.render(h(Form, { id: 'outer' }, createPortal(h(Form, { id: 'inner' }), document.body)))
}
