import { runProgram } from '../../src/program/store'
import { m } from '../../src/view/vnode/hyperscript'
import { render } from '../../src/view/render'
import {
  checkMaxAge,
  checkSecrets,
  type ProgramTransform,
  type Recorder,
  runRecorded,
} from '../recorder'
import { wired } from '../wired'
import { createEncoder } from '../../src/history/value-json'
import { createPorts } from './ports'
import { panelProgram, type PanelState } from './program'
import { shield } from './shield'
import { styles } from './styles'
import { viewPanel } from './view'

/** The options of `insertPanel`. */
export interface PanelOptions {
  /** The panel's title, and the name of its exported files. */
  readonly name?: string
  /** How many states the history keeps, counting the one it starts with: 10,001 by default. */
  readonly maxAge?: number
  /** Starts open, instead of as a button in the corner. */
  readonly open?: boolean
  /**
   * Names of secret fields, beside those like `password` and `token`. Exports always mask secrets,
   * and with a name here so does what is shown. `false` masks nothing.
   */
  readonly secrets?: readonly (string | RegExp)[] | false
}

const TAG = 'ulmus-panel'
const EVENTS =
  'click keydown keyup keypress input change pointerdown pointerup mousedown mouseup scroll'

/** Adds the panel's element, in the first place above the corner that no other panel has. */
function createHost(): { root: ShadowRoot; slot: number } {
  const taken = Array.from(
    document.querySelectorAll<HTMLElement>(TAG),
    (other) => other.dataset.slot,
  )
  let slot = 0
  while (taken.includes(String(slot))) slot++

  const host = document.createElement(TAG)
  host.dataset.slot = String(slot)
  host.style.setProperty('--slot', String(slot))
  const root = host.attachShadow({ mode: 'open' })
  // Using the panel must neither redraw the app nor reach its listeners, which would add actions.
  for (const type of EVENTS.split(' ')) {
    root.addEventListener(type, (event) => Object.assign(event, { redraw: false }), true)
    root.addEventListener(type, (event) => event.stopPropagation())
  }
  // Not in the body, which the app may own.
  document.documentElement.append(host)
  return { root, slot }
}

function startPanel(recorder: Recorder, initial: unknown, options: PanelOptions): () => void {
  const { root, slot } = createHost()
  const { name = slot ? `Ulmus ${slot + 1}` : 'Ulmus', open = false } = options
  const { history } = recorder
  const unshield = shield(root)
  const encode = createEncoder()
  const sheet = m('style', styles())
  const program = panelProgram(createPorts(recorder, initial, name), open)
  const { dispatch, subscribe, stop } = runProgram(program)

  function draw(state: PanelState): void {
    const hadFocus = !!root.activeElement
    render(root, [sheet, viewPanel({ name, history, encode, state, dispatch })])
    // Opening and closing remove the button that was pressed.
    if (hadFocus && !root.activeElement)
      root.querySelector<HTMLElement>('.list, .launcher')?.focus()
  }

  subscribe(draw)
  dispatch({ type: 'historyChanged' })
  return () => {
    stop()
    unshield()
    render(root, null)
    root.host.remove()
  }
}

/**
 * Adds a panel to the page that lists a program's actions, travels through its states, and exports
 * and imports its history. Where there is no page, the program runs untouched.
 *
 * @example
 * createElmishRootComponent({ init, update, view, transformProgram: insertPanel({ name: 'Cart' }) })
 */
export function insertPanel(options: PanelOptions = {}): ProgramTransform {
  const { maxAge = 10_001, secrets } = options
  checkMaxAge(maxAge)
  checkSecrets(secrets)
  return (run) => (config) =>
    typeof document === 'undefined' || typeof requestAnimationFrame === 'undefined'
      ? run(config)
      : runRecorded(
          run,
          wired(config, 'panel'),
          maxAge - 1,
          (recorder, { initialState }) => startPanel(recorder, initialState, options),
          secrets,
        )
}
