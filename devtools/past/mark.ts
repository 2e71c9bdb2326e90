import { styleElement } from '../style-element'

// The words leave after a while, since they lie over the page. The frame stays.
const STYLE = `
:host { all: initial }
div {
  position: fixed; z-index: 2147483645; pointer-events: none; border: 3px solid #f2c572;
  inset: 0 var(--ulmus-dock-right, 0px) var(--ulmus-dock-bottom, 0px) 0;
}
p {
  width: fit-content; margin: -3px auto 0; padding: 1px 10px 2px; border-radius: 0 0 6px 6px;
  background: #f2c572; color: #151a17; font: 600 11px/14px Inter, system-ui, sans-serif;
  animation: leave .3s 3s forwards;
}
@keyframes leave { to { translate: 0 -100% } }
@media print { div { display: none } }`

let mark: HTMLElement | undefined

function createMark(): HTMLElement {
  const make = (tag: string, textContent = ''): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent })
  const host = make('ulmus-past')
  const frame = make('div')
  frame.setAttribute('role', 'status')
  frame.append(make('p', 'This is the past. Click or press a key to return.'))
  host.attachShadow({ mode: 'open' }).append(styleElement(STYLE), frame)
  return host
}

/** Puts a frame around the page, and `data-ulmus-past` on its root, or takes them away. */
export function markPage(isPast: boolean): void {
  if (isPast === !!mark?.isConnected) return
  document.documentElement.toggleAttribute('data-ulmus-past', isPast)
  if (isPast) document.documentElement.append((mark = createMark()))
  else mark!.remove()
}
