import { type DomWindow, isRendered } from './focus'

/** There is no layout, so nothing is ever resized or scrolled into view. */
class IdleObserver {
  observe(): void {}
  unobserve(): void {}
  disconnect(): void {}
}

/** The data of one drag. */
export class Transfer {
  dropEffect = 'none'
  effectAllowed = 'uninitialized'
  readonly files: File[] = []
  readonly items: DataTransferItem[] = []
  private readonly data = new Map<string, string>()
  private readonly formatOf = (format: string): string =>
    format
      .toLowerCase()
      .replace(/^text$/, 'text/plain')
      .replace(/^url$/, 'text/uri-list')

  get types(): string[] {
    return [...this.data.keys()]
  }

  getData(format: string): string {
    return this.data.get(this.formatOf(format)) ?? ''
  }

  setData(format: string, data: string): void {
    this.data.set(this.formatOf(format), `${data}`)
  }

  clearData(format?: string): void {
    if (format) this.data.delete(this.formatOf(format))
    else this.data.clear()
  }

  setDragImage(): void {}
}

/** Where the pointer is. While it drags, each element has a row of its own, so that a list can tell above from below. */
export const pointer: { over?: Element | undefined; rows?: Map<Element, number> | undefined } = {}

/** The height of such a row, in pixels. */
const ROW = 20

/** Adds what widgets commonly call and jsdom lacks. */
export function fillGaps(window: DomWindow): void {
  const ignore = (): void => {}
  const escape = (text: string): string =>
    `${text}`.replace(/^\d|[^\w\u0080-\uffff-]/g, (one) => `\\${one.charCodeAt(0).toString(16)} `)

  Object.assign(window, {
    ResizeObserver: IdleObserver,
    IntersectionObserver: IdleObserver,
    DataTransfer: Transfer,
    DragEvent: class extends window.MouseEvent {},
    CSS: { escape, supports: () => false },
    scrollTo: ignore,
    // Reduced motion turns animations off. No other media query matches.
    matchMedia: (media: string) =>
      Object.assign(new window.EventTarget(), {
        media,
        matches: /prefers-reduced-motion:\s*reduce/.test(media),
      }),
  })
  Object.assign(window.Element.prototype, {
    scrollIntoView: ignore,
    scrollTo: ignore,
    setPointerCapture: ignore,
    releasePointerCapture: ignore,
    hasPointerCapture: () => false,
    getAnimations: () => [],
    checkVisibility(this: Element) {
      return isRendered(this)
    },
    getBoundingClientRect(this: Element) {
      const row = pointer.rows?.get(this)
      if (row === undefined) return new window.DOMRect()
      return new window.DOMRect(0, row * ROW, ROW, (this.querySelectorAll('*').length + 1) * ROW)
    },
    getClientRects(this: Element) {
      return isRendered(this) ? [this.getBoundingClientRect()] : []
    },
  })
  Object.assign(window.Document.prototype, {
    elementFromPoint: () => pointer.over ?? null,
    elementsFromPoint: () => (pointer.over ? [pointer.over] : []),
  })
  // The renderer sets a member if the element has one, and a browser reflects these.
  for (const name of ['inert', 'autofocus']) {
    Object.defineProperty(window.HTMLElement.prototype, name, {
      configurable: true,
      get(this: Element) {
        return this.hasAttribute(name)
      },
      set(this: Element, value) {
        this.toggleAttribute(name, !!value)
      },
    })
  }
}

/** Node's `FormData`, which its `fetch` can send, and which can be made from a form of jsdom's. */
export const formDataFor = (window: DomWindow): typeof FormData =>
  new Proxy(FormData, {
    construct(Real, [form, submitter]: [HTMLFormElement?, HTMLElement?]) {
      const data = new Real()
      for (const [name, value] of form ? new window.FormData(form, submitter ?? undefined) : []) {
        if (typeof value === 'string') data.append(name, value)
        else {
          const { files } = form!.elements.namedItem(name) as HTMLInputElement
          data.append(name, files?.[0] ?? new File([], ''))
        }
      }
      return data
    },
  })
