import { testProgram } from 'ulmus/testing'
import { beforeAll, expect, test } from 'vitest'
import { getContact, listContacts, putContact } from './data'
import { pages, program } from './program'
import { sampleContacts } from './server/samples'

const [contact] = sampleContacts()
const start = (url: string) => testProgram({ ...program, browser: { url: `/contacts${url}` } })
const SEARCH = 'Search the sample places'

beforeAll(pages.load)

test('the URL says which contacts to load', () => {
  expect(start('/?q=elm&page=2').pending).toEqual([
    { run: listContacts, input: { q: 'elm', page: 2 } },
  ])
})

test('typing reaches the URL once, after a pause', async () => {
  const app = start('/?page=3')
  await app.type(SEARCH, 'e')
  app.advance(200)
  await app.type(SEARCH, 'el')
  app.advance(249)
  expect(app.url).toBe('/?page=3')
  app.advance(1)
  expect(app.url).toBe('/?q=el')
})

test('leaving a page cancels its request and its search', async () => {
  const app = start('/1')
  await app.click('link', '← Contacts')
  await app.type(SEARCH, 'e')
  await app.back()
  app.advance(250)
  expect(app.pending).toEqual([{ run: getContact, input: '1' }])
})

test('a failed load can be tried again', async () => {
  const app = start('/1')
  app.reject(getContact, { kind: 'network', message: 'Offline' })
  await app.click('button', 'Try again')
  app.resolve(getContact, contact)
  expect(app.page.title).toBe(`${contact.name} · Ulmus`)
})

test('editing asks for a sign-in, and a refused save keeps the draft and marks the field', async () => {
  const app = start('/1/edit')
  expect(app.url).toBe('/sign-in')
  await app.click('button', 'Continue as an editor')
  expect(app.url).toBe('/1/edit')
  app.resolve(getContact, contact)
  await app.submit('Save', { Name: 'Taken' })
  app.reject(putContact, { kind: 'status', status: 422, body: { name: 'No.' }, message: '422' })
  expect(app.page.find('[aria-invalid=true]').map(({ attrs }) => attrs.value)).toEqual(['Taken'])
  expect(app.page.find('.error')[0].text).toBe('No.')
})
