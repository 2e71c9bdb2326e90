// @vitest-environment jsdom
/** @jsxImportSource react */
// The hooks meet the outbox, unsaved work, and a library that wraps its control.
import { compose } from 'ulmus'
import { resource, serveComponents } from 'ulmus/data'
import { createForm, keyedForms } from 'ulmus/form'
import { request } from 'ulmus/http'
import { createOfflineData, durable, outbox } from 'ulmus/offline'
import { createProvider, toProps } from 'ulmus/react'
import { testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { expect, test } from 'vitest'
import * as z from 'zod'

function show(app, Page, more = {}): any {
  const { Provider, ...hooks } = createProvider(app)
  const screen = reactScreen((store) => (
    <Provider store={store}>
      <Page {...hooks} />
    </Provider>
  ))
  return testProgram({ ...app, screen, ...more })
}

test("a component's durable write outlives a reload with no network, and is then sent once", async () => {
  const getName = (_: void, call) => request<string>({ url: '/name' }, call)
  const putName = (name: string, call) =>
    request({ method: 'PUT', url: '/name', json: { name } }, call)
  const name = resource('name', getName)
  const rename = durable('rename', putName, { optimistic: (text) => name.set(undefined, text) })
  const data = createOfflineData([name, rename], { name: 'trees', version: 1, keep: [name] })
  function Page({ useRead, useWrite }) {
    const [{ value }, waiting] = useRead([name.of(), outbox])
    const { send } = useWrite(rename)
    return <button onClick={() => send('Oak')}>{`${value} ${waiting.length}`}</button>
  }
  const server = {
    init: () => ['Elm'],
    async fetch(request, names) {
      if (request.method === 'PUT') names.push((await request.json()).name)
      return Response.json(names.at(-1))
    },
  }
  const app = show(compose({ parts: { data, components: serveComponents(data) } }), Page, {
    server,
  })
  await app.settle()
  await app.offline()
  await app.click('button', 'Elm 0')
  await app.settle()
  await app.reload()
  await app.settle()
  expect(app.page.text).toBe('Oak 1')
  await app.online()
  await app.settleAll()
  expect([app.page.text, app.server]).toEqual(['Oak 0', ['Elm', 'Oak']])
})

test('a failed submit finds a control inside the element that has its attrs, and a draft is unsaved', async () => {
  const schema = z.object({ tree: z.string().min(1) })
  const form = createForm('pick', { schema, values: { tree: '' }, unsaved: true })
  const program = compose({ parts: { pick: keyedForms(form) } })
  function Page({ useForm }) {
    const pick = useForm('pick', 1)
    const { widget, set } = pick.field('tree')
    return (
      <form {...toProps(pick.attrs)}>
        <div {...toProps(widget)}>
          <input type="hidden" />
          <button type="button" onClick={() => set('Oak')}>
            Choose
          </button>
        </div>
        <button>Save</button>
      </form>
    )
  }
  const app = show(program, Page)
  await app.click('button', 'Save')
  expect([app.page.focused.text, program.unsaved!(app.state)]).toEqual(['Choose', false])
  await app.click('button', 'Choose')
  expect(program.unsaved!(app.state)).toBe(true)
})
