import { mount } from 'svelte'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { svelteScreen } from 'ulmus/testing/svelte'
import { vueScreen } from 'ulmus/testing/vue'
import { describe, expect, test } from 'vitest'
import { createApp, h, nextTick } from 'vue'
import * as shop from './shop'
import SvelteShop from './Shop.svelte'
import VueShop from './Shop.vue'
import { getTrees, program, server } from './trees'
import SvelteTrees from './Trees.svelte'
import VueTrees from './Trees.vue'
import { Provider } from './vue'

const textsOf = (app, selector) => app.page.find(selector).map(({ text }) => text)

describe.each([
  [
    'Vue',
    vueScreen,
    VueShop,
    (store) => createApp(() => h(Provider, { store }, () => h(VueTrees))),
  ],
  [
    'Svelte',
    svelteScreen,
    SvelteShop,
    (store, target) => mount(SvelteTrees, { target, props: { store } }),
  ],
])('%s', (_, screenOf, view, start) => {
  const provided = { ...program, screen: screenOf(start), server }

  test("explore finds the README's double payment", async () => {
    const paying = { ...shop.shopWith('paying'), view, screen: screenOf(), server: shop.server }
    await expect(explore(paying, { checks: 'all', seed: 1 })).rejects.toThrow(shop.DOUBLE_PAYMENT)
  })

  test('a provider that is given no store is refused', async () => {
    const screen = screenOf((_store, target) => start(undefined, target))
    const run = async () => testProgram({ ...provided, screen }).settle()
    await expect(run()).rejects.toThrow('did not use the store')
  })

  test('a component reads and writes, and its transition ends within the step', async () => {
    const app = testProgram(provided)
    const other = app.openBrowser()
    await app.answer(getTrees)
    expect([textsOf(app, 'li'), textsOf(other, 'li')]).toEqual([['Elm'], []])

    await app.click('button', 'New')
    expect([app, other].map(({ page }) => page.find('form').length)).toEqual([1, 0])
    await app.submit('Plant', { Name: 'Oak' })
    expect([app.page.find('form'), app.server]).toEqual([[], ['Elm']])
    await app.settle()
    expect(textsOf(app, 'li')).toEqual(['Elm', 'Oak'])
  })

  test('a click bubbles, and a div with a handler is a control', async () => {
    const app = testProgram(provided)
    await app.click('button', 'New')
    await app.click('div', 'New')
    expect(textsOf(app, 'output')).toEqual(['2'])
  })

  test('a synchronous step is drawn by the next tick', async () => {
    const app = testProgram({ ...shop.shopWith('ready'), view, screen: screenOf() })
    expect(app.page.find('button[disabled]')).toHaveLength(0)
    app.send('paid')
    await nextTick()
    expect(app.page.find('button[disabled]')).toHaveLength(1)
  })

  test.each(['a handler', 'a render'])('an error in %s fails the step', async (place) => {
    await expect(testProgram(provided).click('button', place)).rejects.toThrow(`In ${place}`)
    const app = testProgram(provided)
    await app.settle()
    expect(textsOf(app, 'li')).toEqual(['Elm'])
  })

  test('without the screen, the error says what to do', async () => {
    const app = testProgram({ ...shop.shopWith('ready'), view, browser: {} })
    await expect(app.click('button', 'Pay')).rejects.toThrow(`Give the program its view layer's`)
  })
})

test('a Vue app that is mounted already is explained', () => {
  const screen = vueScreen(() => createApp(() => h('p')).mount(document.createElement('div')))
  expect(() => testProgram({ ...program, screen })).toThrow('Do not call mount')
})
