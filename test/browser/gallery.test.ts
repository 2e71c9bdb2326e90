import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { EXAMPLES } from '../../examples/gallery/catalog'
import { accessibilityProblems } from '../support/accessibility'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()
const eventually = (read) => expect.poll(read)
const showsFile = (page: Page, path: string) =>
  eventually(() => page.textContent('pre')).toBe(
    readFileSync(`${projectRoot}/examples/${path}`, 'utf8'),
  )
const CONTROL = ':is(#app, #react, #picker, #gallery, like-button) :is(button, input, a)'

const SCREENS = [
  { viewport: { width: 1280, height: 800 }, colorScheme: 'light' },
  { viewport: { width: 320, height: 640 }, colorScheme: 'dark' },
] as const

async function passesAxeOnEachScreen(page: Page) {
  for (const { viewport, colorScheme } of SCREENS) {
    await page.setViewportSize(viewport)
    await page.emulateMedia({ colorScheme })
    for (const frame of page.frames())
      await frame.evaluate(async () => {
        await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))
        for (const fade of document.getAnimations())
          if (fade instanceof CSSTransition) fade.finish()
      })
    expect(await accessibilityProblems(page), colorScheme).toEqual([])
  }
}

test.each(EXAMPLES)(
  '$name runs beside its source, and both pass axe, wide and light or narrow and dark',
  async (example) => {
    const page = await browser.visit(urlOf(`/#/${example.name}`))
    await page.frameLocator('iframe').locator(CONTROL).first().waitFor()
    await showsFile(page, `${example.name}/${example.leading[0]}`)
    expect(await page.title()).toBe(`${example.title} · Ulmus`)
    await passesAxeOnEachScreen(page)

    await page.getByRole('link', { name: 'Open by itself' }).click()
    await page.waitForURL(urlOf(example.url ?? `/${example.name}/`))
    await page.locator(CONTROL).first().waitFor()
    await page.waitForLoadState('networkidle')
    await passesAxeOnEachScreen(page)
  },
)

test('the keyboard reaches the menu, the live example, the files and the code', async () => {
  const page = await browser.visit(urlOf('/#/server'))
  const tabTo = async (locator) => {
    await locator.waitFor()
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press('Tab')
      if (await locator.evaluate((element) => element.matches(':focus-visible'))) return
    }
    throw new Error(`Tab never reached ${locator}.`)
  }
  await tabTo(page.getByRole('link', { name: 'Like button' }))
  await page.keyboard.press('Enter')

  const like = page.frameLocator('iframe').locator('[post=elm] button')
  await tabTo(like)
  await page.keyboard.press('Space')
  expect(await like.textContent()).toContain('42')

  await tabTo(page.getByRole('button', { name: 'index.html' }))
  await page.keyboard.press('Enter')
  await showsFile(page, 'like/index.html')
  expect(await page.locator('pre :not(code, span)').count()).toBe(0)
  expect(await page.locator('pre .keyword').allTextContents()).toContain('like-button')

  await tabTo(page.locator('pre'))
  await page.keyboard.press('End')
  await eventually(() => page.locator('pre').evaluate((pre) => pre.scrollTop)).toBeGreaterThan(0)

  await page.goBack()
  await showsFile(page, 'server/respond.ts')
})

test('an example that focuses its own field does not take the keyboard from the gallery', async () => {
  const page = await browser.visit(urlOf('/'))
  await page.getByRole('link', { name: 'TodoMVC' }).press('Enter')
  await page.frameLocator('iframe').locator('.new-todo').waitFor()
  await showsFile(page, 'todomvc/program.ts')
  await page.waitForLoadState('networkidle')
  await page.keyboard.press('Tab')
  expect(await page.evaluate(() => document.activeElement!.textContent)).toBe('Counter')
})

test('a list of todos passes axe in the dark, and by itself has the focus', async () => {
  const page = await browser.visit(urlOf('/todomvc/'), SCREENS[1])
  for (const title of ['Plant', 'Water']) {
    await page.fill('.new-todo:focus', title)
    await page.keyboard.press('Enter')
  }
  await page.getByLabel('Done: Plant').click()
  await page.evaluate(() => document.getAnimations().forEach((fade) => fade.finish()))
  expect(await accessibilityProblems(page)).toEqual([])
})

test('a style sheet is shown as text; a failed load and a wrong address are explained', async () => {
  const page = await browser.visit(urlOf('/#/widget'))
  await page.getByRole('button', { name: 'style.css' }).click()
  await showsFile(page, 'widget/style.css')
  await page.route(/main\.ts\?.*raw/, (route) => route.abort())
  await page.getByRole('button', { name: 'main.ts' }).click()
  expect(await page.getByRole('alert').textContent()).toMatch(/did not load/)
  await page.goto(urlOf('/#/<b>'))
  await eventually(() => page.textContent('h1')).toBe('Not found')
  expect(await accessibilityProblems(page)).toEqual([])
})

test('/server/ comes as HTML, and is then taken over', async () => {
  const url = urlOf('/server/?name=elm')
  expect(await (await fetch(url)).text()).toContain('Hello, elm!')
  const page = await browser.visit(url)
  await page.getByRole('button', { name: 'Wave' }).click()
  expect(await page.textContent('#app [role=status]')).toBe('Hello, elm! Waves so far: 1')
})
