import type { BrowserContext, Dialog, Locator, Page } from 'playwright-core'
import { optionFor, takesText, typeOf } from '../program/screen/fields'
import { filesNamed } from '../program/screen/files'
import type { Drawing, Tag } from '../program/screen/tags'
import { canEnter } from '../program/screen/values'
import type { Puppet } from './page-script'

/** An element, by its place among those of its name. A page that agrees with the kit's has it there too. */
export interface Spot {
  readonly tag: Tag
  readonly index: number
}

export const spotOf = (tag: Tag, { tags }: Drawing): Spot => ({
  tag,
  index: tags.filter(({ name }) => name === tag.name).indexOf(tag),
})

/** A page of the real browser, and what a person does in it. */
export interface RealTab {
  readonly page: Page
  readonly isOffline: () => boolean
  /** The question that the page is asking. Until it is answered, the page does nothing. */
  question: Dialog | undefined
  /** Waits for the work, or until the page asks a question. */
  readonly unlessAsked: (work: Promise<unknown>) => Promise<unknown>
  readonly puppet: <Name extends Exclude<keyof Puppet, 'draws'>>(
    name: Name,
    ...args: Parameters<Puppet[Name]>
  ) => Promise<ReturnType<Puppet[Name]>>
  /** Waits for the page to draw, and to do what it leaves to the next frame. */
  readonly frames: () => Promise<unknown>
  readonly click: (spot: Spot) => Promise<void>
  readonly type: (spot: Spot, text: string) => Promise<void>
  readonly press: (spot: Spot | undefined, key: string) => Promise<void>
  readonly submit: (form: Spot) => Promise<void>
  readonly drag: (from: Spot, to: Spot) => Promise<void>
}

/** Opens each closed `details` around the element, as a story does. */
function unfold(element: Element): void {
  for (let at: Element | null = element; at; at = at.parentElement)
    if (at.parentElement?.localName === 'details' && at.localName !== 'summary')
      at.parentElement.setAttribute('open', '')
}

export async function openRealTab(
  context: BrowserContext,
  isOffline: () => boolean,
): Promise<RealTab> {
  const page = await context.newPage()
  let onQuestion: (value: unknown) => void
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'confirm') return void dialog.accept()
    tab.question = dialog
    onQuestion?.(dialog)
  })

  async function locate({ tag, index }: Spot): Promise<Locator> {
    const locator = page.locator(`body ${tag.name}`).nth(index)
    await locator.evaluate(unfold)
    return locator
  }

  async function enter(field: Locator, tag: Tag, text: string): Promise<unknown> {
    const type = typeOf(tag)
    if (type === 'file') {
      const files = filesNamed(text).map(({ name, type: mimeType }) => ({
        name,
        mimeType,
        buffer: Buffer.from(name),
      }))
      return field.setInputFiles(files)
    }
    if (takesText(type)) {
      // Not `fill`, which presses Delete to empty a field, and refuses letters in a number.
      await field.evaluate((element: HTMLInputElement) => element.select())
      // As text, each line would be an edit of its own.
      if (text.includes('\n') && type === 'textarea') {
        const html = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
        return page.evaluate((pasted) => document.execCommand('insertHTML', false, pasted), html)
      }
      if (text) return page.keyboard.insertText(text)
      return field.evaluate(
        (element: HTMLInputElement) =>
          (element.value || element.validity.badInput) && document.execCommand('delete'),
      )
    }
    const value = optionFor(tag, text)?.value ?? text
    if (!canEnter(tag, value))
      throw new Error(`Playwright cannot leave "${text}" in a ${type} input.`)
    if (!tag.attrs.multiple && value === (await field.inputValue())) return
    // A picker's events come one by one, and the page may redraw between them.
    await field.evaluate((element: HTMLInputElement, chosen) => (element.value = chosen), value)
    const element = await field.elementHandle()
    for (const event of ['input', 'change']) await element!.dispatchEvent(event)
  }

  const tab: RealTab = {
    page,
    isOffline,
    question: undefined,
    unlessAsked: (work) => Promise.race([work, new Promise((resolve) => (onQuestion = resolve))]),
    puppet: (name, ...args) =>
      page.evaluate(([name, args]) => Reflect.get(window, 'ulmusPuppet')[name](...args), [
        name,
        args as unknown[],
      ] as const),
    frames: () =>
      page
        .evaluate(
          () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
        )
        // A form or a link has taken the page elsewhere.
        .catch(() => page.waitForLoadState()),
    async click(spot) {
      const target = await locate(spot)
      // `aria-disabled` stops Playwright, and no person.
      await target.click({ force: `${spot.tag.attrs['aria-disabled']}` === 'true' })
    },
    async type(spot, text) {
      const field = await (await locate(spot)).elementHandle()
      await field!.focus()
      await tab.frames()
      await enter(await locate(spot), spot.tag, text)
      if (spot.tag.attrs.role !== 'combobox')
        await field!.evaluate((element: HTMLElement) => element.blur())
    },
    async press(spot, key) {
      const target = spot && (await locate(spot))
      await target?.evaluate(
        (element: HTMLElement) => element.contains(document.activeElement) || element.focus(),
      )
      await tab.frames()
      await page.keyboard.press(key)
    },
    submit: async (spot) =>
      (await locate(spot)).evaluate((form: HTMLFormElement) =>
        HTMLFormElement.prototype.requestSubmit.call(form),
      ),
    async drag(from, to) {
      const [source, target] = [await locate(from), await locate(to)]
      await source.hover()
      const { x, y, width, height } = (await source.boundingBox())!
      await page.mouse.down()
      await page.mouse.move(x + width / 2 + DRAG_START, y + height / 2)
      await tab.frames()
      // The corner is the target's own, where its middle may be a child's. The second move is the `dragover`.
      for (const offset of [EDGE + 1, EDGE]) {
        await target.hover({ position: { x: offset, y: offset }, force: true })
        await tab.frames()
      }
      await page.mouse.up()
    },
  }
  return tab
}

/** How many pixels the mouse moves to start a drag, and how far inside a target it drops. */
const DRAG_START = 8
const EDGE = 5
