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
import { createLabeller } from '../step-label'
import { pageNonce } from '../style-element'
import { createHost } from './host'
import { wasOpen } from './layout'
import { createPorts } from './ports'
import { panelProgram, type PanelState } from './program'
import { createRoom } from './room'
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

/** The names of the panels on the page. Copies of one component would otherwise share theirs. */
const names = /* @__PURE__ */ new Set<string>()

function startPanel(recorder: Recorder, initial: unknown, options: PanelOptions): () => void {
  const { root, slot, remove } = createHost()
  const { name: given = slot ? `Ulmus ${slot + 1}` : 'Ulmus', open = false } = options
  const name = names.has(given) ? `${given} ${slot + 1}` : given
  names.add(name)
  const { history, program } = recorder
  const unshield = shield(root)
  const room = createRoom()
  const sheet = m('style', { nonce: pageNonce() }, styles())
  const { dispatch, subscribe, stop } = runProgram(
    panelProgram(createPorts(recorder, initial, name), open || wasOpen(name)),
  )
  const labelAt = createLabeller(recorder)
  const props = { name, history, program, labelAt, encode: createEncoder(), dispatch }

  function draw(state: PanelState): void {
    const hadFocus = !!root.activeElement
    render(root, [sheet, viewPanel({ ...props, state })])
    room.fit(root.querySelector('.panel'))
    // Opening, closing and folding remove the button that was pressed.
    if (hadFocus && !root.activeElement)
      root.querySelector<HTMLElement>('.list, [type=range], .launcher')?.focus()
  }

  subscribe(draw)
  dispatch({ type: 'historyChanged' })
  return () => {
    names.delete(name)
    stop()
    unshield()
    room.fit(null)
    render(root, null)
    remove()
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
