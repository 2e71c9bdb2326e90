// A program whose view is described by data, so that the kit and a real page can run the same one.
import { m } from 'ulmus'

export type Piece =
  | { kind: 'field'; type: string; attrs: object; label: string; model: string; outside: boolean }
  | { kind: 'button'; type: string; attrs: object; does: string; outside: boolean }
  | { kind: 'group'; wrapper: string; pieces: Piece[] }
  | { kind: 'disclosure'; variant: string; pieces: Piece[] }

export interface Description {
  pieces: Piece[]
  /** The events that its controls tell of. */
  events: string[]
  novalidate: boolean
}

type Dispatch = (action: object) => void

const LABELS = {
  around: (name, _, field) => m('label', name, ' ', field({})),
  for: (name, id, field) => [m('label', { for: id }, name), field({ id })],
  twice: (name, id, field) => [
    m('label', { for: id }, name),
    field({ id }),
    m('label', { for: id }, 'too'),
  ],
  aria: (name, _, field) => field({ 'aria-label': name, title: 'Not this' }),
  title: (name, _, field) => field({ title: name }),
  referenced: (name, id, field) => [
    m('span', { id: `${id}-a` }, name),
    m('span', { id: `${id}-b`, hidden: true }, 'The'),
    field({ 'aria-labelledby': `${id}-b ${id}-a` }),
  ],
}
export const labels = Object.keys(LABELS)

/** The attrs of a `details` or a popover, and those of each button that a popover has. */
export const DISCLOSURES: Record<string, [attrs: object, buttons?: (id: string) => object[]]> = {
  closed: [{}],
  open: [{ open: true }],
  grouped: [{ name: 'group' }],
  alsoGrouped: [{ name: 'group' }],
  controlled: [{}],
  bare: [{}],
  auto: [{ popover: 'auto' }, (id) => [{ popovertarget: id }]],
  manual: [{ popover: 'manual' }, (id) => [{ popovertarget: id }]],
  oneWay: [
    { popover: '' },
    (id) => ['show', 'hide'].map((action) => ({ popovertarget: id, popovertargetaction: action })),
  ],
  commanded: [{ popover: 'auto' }, (id) => [{ commandfor: id, command: 'toggle-popover' }]],
}

const OPTIONS = ['Elm', 'Oak', 'Ash']

export function programFor({ pieces, events, novalidate }: Description): any {
  function view({ values, locked, dispatch }: { values: any; locked: any; dispatch: Dispatch }) {
    const tell = (id: string, type: string, more = {}) => dispatch({ id, type, ...more })
    const listeners = (id: string) =>
      Object.fromEntries(events.map((type) => [`on${type}`, () => tell(id, type)]))

    function field({ type, attrs, label, model, outside }: any, id: string) {
      const isChoice = type === 'checkbox' || type === 'radio'
      const read = ({ target }: any) => (isChoice ? target.checked : target.value)
      const shown =
        values[id] ?? (isChoice ? false : type === 'select' ? 'Elm' : type === 'range' ? '2' : '')
      const own = {
        ...listeners(id),
        ...attrs,
        name: type === 'radio' && model === 'none' ? 'radio' : id,
        ...(type === 'radio' && { value: id }),
        ...(outside && { form: 'form' }),
        ...(model !== 'none' && { [isChoice ? 'checked' : 'value']: shown }),
        oninput: (event) => tell(id, 'input', { value: read(event), model }),
        onchange: (event) => tell(id, 'change', { value: read(event) }),
        oninvalid: () => tell(id, 'invalid'),
      }
      return LABELS[label](`Field ${id}`, id, (naming) =>
        type === 'select'
          ? m(
              'select',
              { ...own, ...naming },
              OPTIONS.map((text) => m('option', text)),
            )
          : type === 'textarea'
            ? m('textarea', { ...own, ...naming })
            : m('input', { type, ...own, ...naming }),
      )
    }

    function button({ type, attrs, does, outside }: any, id: string) {
      const onclick = (event) => {
        if (does === 'prevents') event.preventDefault()
        tell(id, does === 'locks' ? 'lock' : 'click', { isIn: !!event.target.closest('form') })
      }
      const own = { type, name: 'by', value: id, disabled: !!locked[id], ...attrs, onclick }
      return m(
        'button',
        { ...listeners(id), ...own, ...(outside && { form: 'form' }) },
        `Button ${id}`,
      )
    }

    function group({ wrapper, pieces: inner }: any, id: string) {
      const content = inner.map((piece, index) => draw(piece, id + index))
      if (wrapper === 'disabled')
        return m('fieldset[disabled]', m('legend', content[0]), content.slice(1))
      if (wrapper === 'hidden' || wrapper === 'inert') return m('div', { [wrapper]: true }, content)
      if (wrapper === 'label') {
        const heard = (type: string) => () => tell(id, type)
        return m(
          'label',
          { onclick: heard('label') },
          m('input[type=checkbox]', { 'aria-label': `Box ${id}`, onchange: heard('change') }),
          `The label of the box ${id}`,
        )
      }
      const dialog = ({ target }: any) => target.ownerDocument.getElementById(id)
      return [
        m('button[type=button]', { onclick: (event) => dialog(event)[wrapper]() }, `Open ${id}`),
        m(
          'dialog',
          {
            id,
            style: { position: wrapper === 'show' ? 'static' : '' },
            onclose: () => tell(id, 'close'),
            oncancel: () => tell(id, 'cancel'),
          },
          content,
          m('button[type=button]', { onclick: (event) => dialog(event).close() }, `Close ${id}`),
        ),
      ]
    }

    function disclosure({ variant, pieces: inner }: any, id: string) {
      const content = inner.map((piece, index) => draw(piece, id + index))
      const [attrs, buttons] = DISCLOSURES[variant]
      const hear = ({ type, newState }: any) => tell(id, type, { newState })
      if (buttons) {
        // Each has a place of its own on the right, so that it covers nothing.
        const [, row, ...inside] = id
        const top = +row * 100 + +(inside[0] ?? 0) * 45
        const style = `inset: ${top}px ${inside.length * 380}px auto auto; margin: 0; padding: 0; width: 370px`
        return [
          buttons(id).map((own, index) => m('button[type=button]', own, `Pop ${id} ${index}`)),
          m('div', { id, style, onbeforetoggle: hear, ontoggle: hear, ...attrs }, content),
        ]
      }
      const own =
        variant === 'controlled'
          ? {
              open: !!values[id],
              ontoggle: ({ target }: any) => tell(id, 'input', { value: target.open }),
            }
          : variant !== 'open' && { ontoggle: hear }
      return m(
        'details',
        { ...attrs, ...own },
        variant !== 'bare' && m('summary', `More ${id}`),
        content,
      )
    }

    const draw = (piece: Piece, id: string) =>
      m('div', { field, button, group, disclosure }[piece.kind](piece, id))
    const drawn = (outside: boolean) =>
      pieces.map((piece, index) => !!(piece as any).outside === outside && draw(piece, `p${index}`))
    const onsubmit = (event) => {
      event.preventDefault()
      const entries = [...new FormData(event.target, event.submitter)]
      tell('form', 'submit', {
        entries: entries.map(([name, value]: any) => [name, value.name ?? value]),
      })
    }
    return [
      m(
        'form#form[aria-label=Form]',
        { novalidate, onsubmit, onreset: () => tell('form', 'reset') },
        drawn(false),
      ),
      drawn(true),
      m('p', JSON.stringify(values)),
    ]
  }

  return {
    init: () => [{ values: {}, locked: {} }, []],
    update(state, { id, type, value, model }) {
      if (type === 'lock') return [{ ...state, locked: { ...state.locked, [id]: true } }, []]
      if (type !== 'input' || model === 'fixed') return [state, []]
      return [{ ...state, values: { ...state.values, [id]: value } }, []]
    },
    view,
  }
}
