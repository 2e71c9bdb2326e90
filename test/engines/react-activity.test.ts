import { expect, test } from 'vitest'
import { bundle, useEngine } from '../support/engines'

const browser = useEngine()

test.each([false, true])(
  'props that change in a hidden Activity restart the program (production: %s)',
  async (production) => {
    const script = `
    import { Activity, createElement as h, useState } from 'react'
    import { createRoot } from 'react-dom/client'
    import { Effect, Sub } from 'ulmus'
    import { createElmishRootComponent, useProgram } from 'ulmus/react'
    window.live = []
    const start = (_, id) => (live.push(id), () => live.splice(live.indexOf(id), 1))
    const program = {
      init: ({ user }) => [{ id: user }, Effect.none()],
      update: (state) => [state, Effect.none()],
      subscriptions: ({ id }) => Sub.from({ key: 'user', input: id, start }),
    }
    const Root = createElmishRootComponent({ ...program, view: ({ id }) => h('p', null, id) })
    const Hook = (props) => h('p', null, useProgram(program, props)[0].id)
    function App() {
      const [[mode, user], show] = useState(['visible', 1])
      window.show = show
      return h(Activity, { mode }, h(Root, { user }), h(Hook, { user }))
    }
    createRoot(document.getElementById('root')).render(h(App))`
    const page = await browser.open(await bundle(script, { production }))
    await page.expect('live').toEqual([1, 1])
    await page.evaluate(`show(['hidden', 1])`)
    await page.expect(`document.querySelector('p').style.display`).toBe('none')
    await page.evaluate(`show(['hidden', 2])`)
    await page.expect('root.textContent').toBe('22')
    await page.expect('live').toEqual([2, 2])
    await page.evaluate(`show(['visible', 2])`)
    await page.expect(`document.querySelector('p').style.display`).toBe('')
    await page.expect('live').toEqual([2, 2])
    expect(page.warnings).toEqual([])
  },
)
