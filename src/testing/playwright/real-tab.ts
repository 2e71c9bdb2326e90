import type { BrowserContext, Dialog, Locator, Page } from 'playwright-core'
import { optionFor, takesText, typeOf } from '../program/screen/fields'
import { filesNamed } from '../program/screen/files'
import type { Snapshot, Tag } from '../program/screen/tags'
import { lacksSummary } from '../program/screen/reach'
import { canEnter } from '../program/screen/values'
import type { PageControl } from './page-script'

/** An element, by its place among those of its name. A page that agrees with the kit's has it there too. */
export interface ElementRef {
  readonly tag: Tag
  readonly index: number
}

export const refOf = (tag: Tag, { tags }: Snapshot): ElementRef => ({
  tag,
  index: tags.filter(({ name }) => name === tag.name).indexOf(tag),
})

/** A page of the real browser, and what a person does in it. */
export interface RealTab {
  readonly page: Page
  readonly isOffline: () => boolean
  /** The open `confirm` dialog. Until it is answered, the page does nothing. */
  question: Dialog | undefined
  /** Waits for the work, or until the page opens a `confirm` dialog. */
  readonly unlessAsked: (work: Promise<unknown>) => Promise<unknown>
  readonly control: <Name extends Exclude<keyof PageControl, 'draws'>>(
    name: Name,
    ...args: Parameters<PageControl[Name]>
  ) => Promise<ReturnType<PageControl[Name]>>
  /** Waits for the page to draw, and to do what it leaves to the next frame. */
  readonly frames: () => Promise<unknown>
  readonly click: (ref: ElementRef) => Promise<void>
  readonly type: (ref: ElementRef, text: string) => Promise<void>
  readonly press: (ref: ElementRef | undefined, key: string) => Promise<void>
  readonly submit: (form: ElementRef) => Promise<void>
  readonly drag: (from: ElementRef, to: ElementRef) => Promise<void>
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

  async function locate({ tag, index }: ElementRef): Promise<Locator> {
    return page.locator(`body ${tag.name}`).nth(index)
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
    control: (name, ...args) =>
      page.evaluate(([name, args]) => Reflect.get(window, 'ulmusControl')[name](...args), [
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
    async click(ref) {
      const target = await locate(ref)
      // Playwright refuses to click what has `aria-disabled`, but a person can.
      const force = `${ref.tag.attrs['aria-disabled']}` === 'true'
      // The summary that the browser draws for a `details` with none is at its top.
      await target.click({
        force,
        ...(lacksSummary(ref.tag) && { position: { x: EDGE, y: EDGE } }),
      })
    },
    async type(ref, text) {
      const field = await (await locate(ref)).elementHandle()
      await field!.focus()
      await tab.frames()
      await enter(await locate(ref), ref.tag, text)
      if (ref.tag.attrs.role !== 'combobox')
        await field!.evaluate((element: HTMLElement) => element.blur())
    },
    async press(ref, key) {
      const target = ref && (await locate(ref))
      await target?.evaluate(
        (element: HTMLElement) => element.contains(document.activeElement) || element.focus(),
      )
      await tab.frames()
      const keys = key.split(/\+(?!$)/)
      for (const one of keys) await page.keyboard.down(one)
      // A person holds a key for several frames, so the page redraws before it comes up.
      await tab.frames()
      for (const one of keys.reverse()) await page.keyboard.up(one)
    },
    submit: async (ref) =>
      (await locate(ref)).evaluate((form: HTMLFormElement) =>
        HTMLFormElement.prototype.requestSubmit.call(form),
      ),
    async drag(from, to) {
      const [source, target] = [await locate(from), await locate(to)]
      await source.hover()
      const { x, y, width, height } = (await source.boundingBox())!
      await page.mouse.down()
      await page.mouse.move(x + width / 2 + DRAG_START, y + height / 2)
      await tab.frames()
      // It drops near the corner, since the target's middle may be over a child. The second move
      // fires `dragover`.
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
