import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'
import '../support/seed'

declare const show, outcome, seen

const browser = useEngine()
let script: string
beforeAll(
  async () =>
    void (script = await bundle(
      `import * as site from './test/engines/form/site'; Object.assign(window, site)`,
    )),
)

async function open(library: string, ...controls: string[]) {
  const page = await browser.open(script)
  await page.evaluate((...names) => show(...names), library, ...controls)
  return page
}
async function submit(page: Page) {
  await page.click('#save')
  return page.waitFor(() => outcome())
}

const characters = (text: string) => fc.constantFrom(...text)
const editing = fc.constantFrom('Backspace', 'ArrowLeft', 'Home')
const numeric = fc.oneof(
  { arbitrary: characters('0012359'), weight: 6 },
  { arbitrary: characters('..,-e '), weight: 2 },
  editing,
)
const calendar = fc.oneof(
  { arbitrary: characters('0011223'), weight: 12 },
  fc.constantFrom('Backspace', 'ArrowUp', 'ArrowRight'),
)
const arrows = fc.constantFrom('ArrowDown', 'ArrowUp', 'End')
const KEYS: Record<string, fc.Arbitrary<string>> = {
  text: fc.oneof(characters('a0 .<'), editing),
  textarea: fc.oneof(characters('a0 '), fc.constant('Enter'), editing),
  decimal: numeric,
  number: numeric,
  range: arrows,
  select: arrows,
  multiple: fc.oneof(arrows, fc.constant('Shift+ArrowDown')),
  checkbox: fc.constant(' '),
  radio: fc.constantFrom(' ', 'ArrowDown'),
  date: calendar,
  datetime: calendar,
  time: calendar,
}

describe.each(['zod', 'valibot', 'arktype'])('with %s', (library) => {
  test('what is entered is what is sent, or the field shows an error', async () => {
    const page = await open(library)
    let sent = 0
    for (const [control, key] of Object.entries(KEYS)) {
      const property = fc.asyncProperty(
        fc.array(key, { maxLength: 10, size: 'max' }),
        async (keys) => {
          await page.evaluate((...names) => show(...names), library, control)
          // The same keys go to a control that nothing manages, which says what the user has entered.
          for (const target of ['#plain', `[name=${control}]`]) {
            await page.focus(target)
            await page.press(...keys)
          }
          const result = await submit(page)
          const { plain, managed } = await page.evaluate(() => seen())
          expect(managed).toEqual(plain)
          if (plain.isDoubtful) expect(result).toEqual({ invalid: [control] })
          else
            expect(result).toEqual({ sent: plain.value == null ? {} : { [control]: plain.value } })
          sent += +!plain.isDoubtful
        },
      )
      const seed = Number(process.env.SEED ?? 1) + library.length
      await fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 2) })
    }
    expect(sent).toBeGreaterThan(12)
  }, 600_000)

  test('a file input gives its files, and a reset empties it', async () => {
    const page = await open(library, 'file', 'files')
    const choose = () =>
      page.evaluate(() => {
        for (const input of document.querySelectorAll<HTMLInputElement>('form [type=file]')) {
          const transfer = new DataTransfer()
          for (const name of input.multiple ? ['a.txt', 'b.txt'] : ['c.txt'])
            transfer.items.add(new File(['x'], name))
          input.files = transfer.files
          for (const type of ['input', 'change'])
            input.dispatchEvent(new Event(type, { bubbles: true }))
        }
      })
    const counts = `[...document.querySelectorAll('form [type=file]')].map(({ files }) => files.length)`
    await choose()
    await page.click('[type=reset]')
    await page.expect(counts).toEqual([0, 0])
    await choose()
    expect(await submit(page)).toEqual({
      sent: { file: 'File c.txt', files: ['File a.txt', 'File b.txt'] },
    })
    expect(await page.evaluate(counts)).toEqual([1, 2])
  })
})

test.each([
  ['12.50', 12.5],
  ['0.05', 0.05],
  ['-3', -3],
  ['12,50', 12.5],
])('%s stays as it is typed, and %d is sent', async (text, decimal) => {
  const page = await open('zod', 'decimal')
  await page.focus('[name=decimal]')
  await page.type(text)
  expect(await submit(page)).toEqual({ sent: { decimal } })
  expect(await page.value('[name=decimal]')).toBe(text)
})

test.each([
  ['number', '5e'],
  ['date', '02312031'],
  ['date', '02'],
  ['time', '1'],
])('an optional %s with the keys %s is an error until it is reset', async (control, keys) => {
  const page = await open('zod', control)
  await page.focus(`[name=${control}]`)
  await page.type(keys)
  expect(await submit(page)).toEqual({ invalid: [control] })
  await page.click('[type=reset]')
  expect(await submit(page)).toEqual({ sent: {} })
})

test('what no event told of is sent, and so is the button that was pressed', async () => {
  const page = await open('zod', 'hidden', 'color', 'textarea', 'number', 'month', 'intent')
  await page.evaluate(() => {
    const values = { hidden: 'h', textarea: 't', number: '4', month: '2031-02' }
    for (const name in values) document.forms[0][name].value = values[name]
  })
  await page.click('[name=intent]')
  await page
    .expect(() => outcome())
    .toEqual({
      sent: {
        hidden: 'h',
        color: '#000000',
        textarea: 't',
        number: 4,
        month: '2031-02',
        intent: 'draft',
      },
    })
})

test('one click presses a button that an error would move', async () => {
  const page = await open('zod', 'required')
  await page.click('[name=required]')
  await page.click('#cancel')
  await eventually(() => page.texts('.error')).toEqual(['Required'])
  expect(await page.evaluate('window.cancelled')).toBe(true)
})

test('leaving a field by the keyboard shows its error at once', async () => {
  const page = await open('zod', 'required')
  await page.click('[name=required]')
  await page.press('Tab')
  await eventually(() => page.texts('.error')).toEqual(['Required'])
})

test('leaving a field that Enter has sent and cleared shows no error, until the next visit', async () => {
  const page = await open('zod', 'entry')
  await page.click('[name=entry]')
  await page.press('a')
  await page.press('Enter')
  await eventually(() => page.evaluate(() => outcome())).toEqual({ sent: { entry: 'a' } })
  await page.press('Tab')
  expect(await page.texts('.error')).toEqual([])
  await page.click('[name=entry]')
  await page.press('Tab')
  await eventually(() => page.texts('.error')).toEqual(['Required'])
})
