import { type ChildProcess, spawn } from 'node:child_process'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { accessibilityProblems } from '../support/accessibility'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'

const browser = useBrowser()
let server: ChildProcess
let origin: string

beforeAll(async () => {
  server = spawn(process.execPath, ['examples/conduit/serve.js'], {
    cwd: projectRoot,
    env: { ...process.env, PORT: '0' },
  })
  origin = await new Promise((resolve, reject) => {
    server.stdout!.on(
      'data',
      (text) => /^http/m.test(text) && resolve(new URL(`${text}`.match(/^http\S+/m)![0]).origin),
    )
    server.on('exit', reject)
  })
})
afterAll(() => server.kill())

const eventually = (read) => expect.poll(read, { timeout: 30_000 })
const texts = (page: Page, selector: string) =>
  eventually(() => page.locator(selector).allInnerTexts())
const isAt = (page: Page, path: string) => page.waitForURL(origin + path)
const authOf = (page: Page) => eventually(() => page.evaluate('__conduit_debug__.getAuthState()'))
const press = (page: Page, name: string) => page.getByRole('button', { name }).first().click()
const follow = (page: Page, name: string) => page.getByRole('link', { name }).first().click()
async function submit(page: Page, fields: Record<string, string>) {
  for (const [name, text] of Object.entries(fields)) await page.fill(`form [name=${name}]`, text)
  await page.click('button[type=submit]')
}

let count = 0
async function member(options = {}) {
  const username = `member-${++count}`
  const page = await browser.visit(`${origin}/register`, options)
  await submit(page, { username, email: `${username}@example.com`, password: 'long enough' })
  await isAt(page, '/')
  await page.locator('.article-preview').first().waitFor()
  return { page, username }
}

test('feeds, tags and page numbers live in the URL, and back shows a list at once, where it was', async () => {
  const page = await browser.visit(`${origin}/`)
  await page.click('.page-item button:has-text("2")')
  await isAt(page, '/?page=2')
  await texts(page, '.page-item.active').toEqual(['2'])
  expect(await page.locator('.article-preview').count()).toBe(10)
  const last = page.locator('.preview-link').last()
  await last.scrollIntoViewIfNeeded()
  const scrolled = await page.evaluate('scrollY')
  await last.click()
  await page.locator('.article-content').waitFor()
  await page.route('**/api/articles?*', () => {})
  await page.goBack()
  await eventually(() => page.evaluate('scrollY')).toBe(scrolled)
  expect([scrolled !== 0, await page.locator('.article-preview').count()]).toEqual([true, 10])
  await page.unrouteAll({ behavior: 'ignoreErrors' })

  await page.click('.sidebar a:has-text("woodwork")')
  await isAt(page, '/tag/woodwork')
  await texts(page, '.feed-toggle .active').toEqual(['#woodwork'])
  for (const path of ['/?feed=following', '/editor', '/settings']) {
    await page.goto(origin + path)
    await isAt(page, '/login')
  }
})

test('an author publishes, edits, comments and deletes, and no text runs as script', async () => {
  const { page } = await member()
  const attack = '<img src=x onerror="window.ran=1"> [a](javascript:window.ran=1)'
  await follow(page, 'New Article')
  await page.locator('[placeholder="Enter tags"]').pressSequentially('one\ntwo\n')
  await page.click('.tag-list .tag-pill i')
  await submit(page, { title: '<b>Mine</b>', description: 'About', body: `## Part\n\n${attack}` })
  await texts(page, '.article-content :is(h2, .tag-pill)').toEqual(['Part', 'two'])
  expect(await page.title()).toBe('<b>Mine</b> · Conduit')

  await follow(page, 'Edit Article')
  await page.fill('[name=title]', 'Renamed')
  page.once('dialog', (dialog) => dialog.dismiss())
  await follow(page, 'Home')
  await submit(page, {})
  await texts(page, '.banner h1').toEqual(['Renamed'])

  await submit(page, { body: attack })
  await texts(page, '.card:not(.comment-form) .card-block').toEqual([attack])
  expect([await page.inputValue('[name=body]'), await page.evaluate('window.ran')]).toEqual([
    '',
    undefined,
  ])
  expect(await page.locator('.article-content :is(img, [href^=javascript])').count()).toBe(0)
  await page.click('.mod-options i.ion-trash-a')
  await texts(page, '.card-text').toEqual([])
  await press(page, 'Delete Article')
  await isAt(page, '/')
  expect(await page.getByText('Renamed').count()).toBe(0)
})

test('closing the tab on unsaved text asks first', async () => {
  const { page } = await member()
  await follow(page, 'New Article')
  await page.locator('[name=title]').pressSequentially('Unsaved')
  async function close() {
    const asked = page.waitForEvent('dialog')
    await page.close({ runBeforeUnload: true })
    expect((await asked).type()).toBe('beforeunload')
    return asked
  }
  await (await close()).dismiss()
  expect(await page.inputValue('[name=title]')).toBe('Unsaved')
  // Chromium can crash if its context is closed just after a dismissal, so the tab goes first.
  await Promise.all([page.waitForEvent('close'), close().then((dialog) => dialog.accept())])
})

test('favourite and follow show at once and everywhere, and roll back with a message', async () => {
  const { page } = await member()
  await follow(page, 'Your Feed')
  await texts(page, '.empty-feed-message').toEqual([expect.stringContaining('Your feed is empty')])
  await page.click('.empty-feed-message a[href="/"]')
  await follow(page, 'How to know the elm')

  let release!: () => void
  const held = new Promise<void>((resolve) => (release = resolve))
  await page.route('**/favorite', (route) => held.then(() => route.abort()))
  await press(page, 'Favorite Article')
  await press(page, 'Follow sample-elm')
  await texts(page, '.article-meta .btn-primary').toHaveLength(2)
  await page.goBack()
  await texts(page, '.article-preview .btn-primary').toEqual(['1'])
  release()
  await texts(page, '.error-messages').toEqual([expect.stringContaining('Unable to connect')])
  await texts(page, '.article-preview .btn-primary').toEqual([])
  await follow(page, 'Your Feed')
  await texts(page, '.author').toEqual(Array(6).fill('sample-elm'))
})

test("a failed form keeps its text and lists the server's errors; settings lead to the profile", async () => {
  const { page, username } = await member()
  await follow(page, 'Settings')
  await submit(page, { username: 'sample-oak', bio: 'Kept' })
  await texts(page, '.error-messages li').toEqual([
    expect.stringMatching(/username has already been taken/i),
  ])
  await eventually(() => page.inputValue(':focus')).toBe('sample-oak')
  const request = page.waitForRequest((one) => one.method() === 'PUT')
  await submit(page, { username })
  expect((await request).postDataJSON().user).not.toHaveProperty('password')
  await isAt(page, `/profile/${username}`)
  await texts(page, '.user-info :is(h4, p)').toEqual([username, 'Kept'])
  expect(await page.getAttribute('.user-img', 'src')).toContain('default-avatar.svg')
  await follow(page, 'Edit Profile Settings')
  await press(page, 'Or click here to logout')
  await isAt(page, '/')
  expect(await page.evaluate('localStorage.jwtToken')).toBe(undefined)
})

test('a stored token outlasts a broken server, and not a refusal', async () => {
  const { page } = await member()
  for (const reply of [{ status: 500 }, { status: 429 }, { body: '<html>' }, { json: {} }]) {
    await page.route('**/api/user', (route) => route.fulfill(reply))
    await page.reload()
    await authOf(page).toBe('unavailable')
    await texts(page, '.navbar').toEqual([expect.stringContaining('Connecting')])
    await texts(page, '.article-preview').toHaveLength(10)
  }
  await page.unrouteAll()
  await authOf(page).toBe('authenticated')
  await page.route('**/api/user', (route) => route.fulfill({ status: 403 }))
  await page.reload()
  await authOf(page).toBe('unauthenticated')
  expect(await page.evaluate('localStorage.jwtToken')).toBe(undefined)
})

test('a part that fails to load leaves the others working', async () => {
  const { page } = await member()
  await page.route('**/api/tags', (route) => route.abort())
  await page.route('**/settings-*.js', (route) => route.abort())
  await page.reload()
  await texts(page, '.article-preview').toHaveLength(10)
  await follow(page, 'Settings')
  await page.locator('.error-messages').waitFor()
  await page.unrouteAll()
  await press(page, 'Try again')
  await texts(page, 'h1').toEqual(['Your Settings'])
  for (const kind of ['article', 'profile']) {
    await page.goto(`${origin}/${kind}/none`)
    await texts(page, `.${kind}-page h1`).toEqual(['Not found'])
  }
})

test('every page has a title of its own and passes axe, at phone width', async () => {
  const { page, username } = await member({ viewport: { width: 320, height: 640 } })
  const paths = ['/', '/tag/elm', '/editor', '/settings', '/nowhere', `/profile/${username}`]
  const titles = new Set<string>()
  for (const path of [...paths, '/article/how-to-know-the-elm-in-winter', '/login', '/register']) {
    if (path === '/login') await page.evaluate('localStorage.clear()')
    await page.goto(origin + path)
    await page.locator('main :is(h1, h4)').first().waitFor()
    await texts(page, '[aria-busy=true]').toEqual([])
    if (path === '/login') await submit(page, {})
    titles.add(await page.title())
    expect([path, await accessibilityProblems(page)]).toEqual([path, []])
  }
  expect(titles.size).toBe(9)
})

test('the keyboard alone signs in and favourites', async () => {
  const page = await browser.visit(`${origin}/`)
  const reach = async (selector: string) => {
    await page.locator(selector).first().waitFor()
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      expect(presses).toBeLessThan(20)
      await page.keyboard.press('Tab')
    }
  }
  await reach('[href="/login"]')
  await page.keyboard.press('Enter')
  await reach('[name=email]')
  await page.keyboard.type('hazel@example.com')
  await page.keyboard.press('Tab')
  await page.keyboard.type('sample-password\n')
  await reach('.article-preview .btn-outline-primary')
  await page.keyboard.press('Space')
  await texts(page, '.btn-primary:focus').toHaveLength(1)
})

test('signing in returns to the wanted page, also by way of signing up', async () => {
  const page = await browser.visit(`${origin}/settings`)
  await follow(page, 'Need an account?')
  await follow(page, 'Have an account?')
  await submit(page, { email: 'Oak@Example.com', password: 'sample-password' })
  await isAt(page, '/settings')
})

test('a second tab saves only what it changed, and follows a sign-out', async () => {
  const { page, username } = await member()
  const second = await page.context().newPage()
  await second.goto(`${origin}/settings`)
  await second.locator('[name=bio]').waitFor()
  await follow(page, 'Settings')
  await submit(page, { bio: 'From the first tab' })
  await isAt(page, `/profile/${username}`)
  await submit(second, { image: `${origin}/default-avatar.svg?second` })
  await texts(second, '.user-info p').toEqual(['From the first tab'])
  await follow(page, 'Edit Profile Settings')
  await press(page, 'Or click here to logout')
  await authOf(second).toBe('unauthenticated')
})

test('after the session has ended, the editor keeps its draft through a new sign-in', async () => {
  const { page, username } = await member()
  await follow(page, 'New Article')
  const token = await page.evaluate('localStorage.jwtToken')
  await page.request.put(`${origin}/api/user`, {
    headers: { authorization: `Token ${token}` },
    data: { user: { password: 'changed elsewhere' } },
  })
  await submit(page, { title: 'Kept', description: 'About', body: 'Text' })
  await press(page, 'Sign in again')
  await submit(page, { email: `${username}@example.com`, password: 'changed elsewhere' })
  await texts(page, '.auth-page').toEqual([])
  await press(page, 'Publish Article')
  await texts(page, '.banner h1').toEqual(['Kept'])
})

test('a double click deletes one comment, and an unsent one outlasts a link and Back', async () => {
  const { page } = await member()
  await page.locator('.preview-link').last().click()
  const own = '.card:has(.mod-options) .card-text'
  for (const [index, body] of ['One', 'Two'].entries()) {
    await submit(page, { body })
    await texts(page, own).toHaveLength(index + 1)
  }
  await page.locator('.mod-options button').first().dblclick({ delay: 50 })
  await page.fill('[name=body]', 'Unsent')
  await follow(page, 'Home')
  await page.goBack()
  await eventually(() => page.inputValue('[name=body]')).toBe('Unsent')
  await submit(page, {})
  await texts(page, own).toEqual(['Unsent', 'One'])
  expect(await page.inputValue('[name=body]')).toBe('')
})

test("a failed load has a retry; a page past the end and another's article say so", async () => {
  const { page } = await member()
  await page.route('**/api/tags', (route) => route.abort())
  await page.goto(`${origin}/?page=99`)
  await page.getByText('There is no page 99.').waitFor()
  await page.getByText('We could not load the tags.').waitFor()
  await page.unrouteAll()
  await press(page, 'Try again')
  await page.locator('.sidebar .tag-pill').first().waitFor()
  await page.goto(`${origin}/editor/how-to-know-the-elm-in-winter`)
  await texts(page, 'h1').toEqual(['Not yours'])
})

test('a title whose slug is cut at a surrogate pair can be opened', async () => {
  const { page } = await member()
  const title = `${'a'.repeat(79)}𠮷𠮷`
  await follow(page, 'New Article')
  await submit(page, { title, description: 'About', body: 'Text' })
  await texts(page, '.banner h1').toEqual([title])
  await page.reload()
  await texts(page, '.banner h1').toEqual([title])
})

test('the top bar keeps where a visitor was going, and a user who is signed in never sees the form', async () => {
  const page = await browser.visit(`${origin}/editor`)
  await isAt(page, '/login')
  await page.locator('nav').getByRole('link', { name: 'Sign in' }).click()
  await submit(page, { email: 'oak@example.com', password: 'sample-password' })
  await isAt(page, '/editor')
  await page.goto(`${origin}/register`)
  await isAt(page, '/')
})

test("another user who signs in over an ended session does not get the last one's draft", async () => {
  const { page } = await member()
  await follow(page, 'New Article')
  await page.request.put(`${origin}/api/user`, {
    headers: { authorization: `Token ${await page.evaluate('localStorage.jwtToken')}` },
    data: { user: { password: 'changed elsewhere' } },
  })
  await submit(page, { title: 'Private', description: 'About', body: 'Text' })
  await press(page, 'Sign in again')
  await submit(page, { email: 'oak@example.com', password: 'sample-password' })
  await eventually(() => page.inputValue('[name=title]')).toBe('')
})
