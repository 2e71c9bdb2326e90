import type { Having } from '../../../effects/mistakes'
import type { EffectFunction } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import type { AnyAction, Key } from '../../program/effect'
import { isPlain } from '../../program/same-value'
import { apply, flushPages } from './apply'
import { iterablesIn, phaseOf } from './browser/streams'
import { runCoroutine } from './coroutine'
import { withEnvironment } from './environment'
import { exportHistory } from './export-history'
import type { Move } from './moves'
import { outstanding, printList } from './pending'
import type { Address } from './screen/address'
import { REQUEST_FAULTS } from './server/faults'
import { simulate } from './simulation'
import type { Tab } from './state'
import { subjectOf } from './subject'
import type { InitArgs, TestedProgram, TestProgram, UnlessContextIsMissing } from './types'

/** The methods that drive a tab. Each move that is made is added to `moves`. */
export function controlsFor(
  tab: Tab,
  moves: Move[] = [],
): TestProgram<unknown, unknown, unknown, unknown> {
  const { world, simulation } = tab
  const who = tab === simulation.tabs[0] ? undefined : tab.name
  let finished = false
  let isBusy = false

  const make = (step: Move): void | Promise<void> => {
    const move = who ? { ...step, who } : step
    if (finished) throw new Error('This program has finished. Start another with testProgram.')
    moves.push(move)
    return runCoroutine(apply(tab, move))
  }
  const drawPages = (): void => simulation.open().forEach(({ driver }) => driver?.draw())
  const now = (move: Move): void => {
    void make(move)
    drawPages()
  }

  const loading = (): Tab | undefined =>
    simulation.tabs.find((tab) => tab.world.calls.some(({ call }) => call.loadsCode))
  const loadCode = async (): Promise<void> => {
    for (let tab; (tab = loading());) {
      const { call, settle } = tab.world.calls.find(({ call }) => call.loadsCode)!
      const module = await (call.run as () => unknown)()
      tab.perform(() => settle(true, module))
    }
  }
  const open = (move: Move & { name: string }): ReturnType<typeof controlsFor> => {
    now(move)
    return controlsFor(simulation.tab(move.name)!, moves)
  }
  const later = async (move: Move): Promise<void> => {
    if (isBusy)
      throw new Error(`The step before ${move.type} has not ended. Put await before each.`)
    isBusy = true
    try {
      do {
        await loadCode()
        await runCoroutine(flushPages(tab))
        await make(move)
      } while (move.type.startsWith('settle') && loading())
      await loadCode()
      await runCoroutine(flushPages(tab))
    } finally {
      isBusy = false
    }
  }
  const at = (kind: Address['kind'], name: string, { index = 0 } = {}): Address => ({
    kind,
    name,
    index,
  })

  const placeAt = (role: string, name: string, which?: { index?: number }): Address => ({
    ...at('any', name, which),
    role,
  })

  const controls = {
    get state() {
      return tab.store.getState()
    },
    get actions() {
      return [...tab.actions]
    },
    get messages() {
      return [...world.messages]
    },
    get pending() {
      return world.calls.map(({ call: { run, input } }) => ({ run, input }))
    },
    get subscriptions() {
      return world.listeners.map(({ source: { key, input, scopes } }) =>
        scopes.length ? { key, input, scope: scopes } : { key, input },
      )
    },
    send: (action) => now({ type: 'send', action }),
    resolve: (run, value, which = {}) => now({ type: 'resolve', run, value, which }),
    reject: (run, value, which = {}) => now({ type: 'reject', run, value, which }),
    progress: (run, value, which = {}) => now({ type: 'progress', run, value, which }),
    emit: (key, value, which = {}) => now({ type: 'emit', key, value, which }),
    advance(ms) {
      if (!Number.isFinite(ms) || ms < 0) {
        throw new RangeError(`advance takes 0 or more milliseconds, and got ${printBriefly(ms)}.`)
      }
      now({ type: 'advance', ms })
    },
    provide(context) {
      tab.context = context
      // A copy of the state makes the store list the subscriptions again, as a change of the
      // parent's state would.
      const state = tab.store.getState()
      const copy = Array.isArray(state) ? [...state] : isPlain(state) ? { ...state } : state
      tab.perform(() => tab.store.setState(copy))
      drawPages()
    },
    history: () => exportHistory(tab),
    finish() {
      const left = outstanding(world)
      if (left.length) {
        throw new Error(`Expected every effect to have ended.\n${printList('Pending', left)}`)
      }
      finished = true
      tab.driver?.clear()
      tab.perform(tab.store.stop)
    },

    handle: (run, which = {}) => later({ type: 'handle', run, which }),
    answer: (run, which = {}) => later({ type: 'answer', run, which }),
    async fail(run, { as, ...which } = {}) {
      if (as !== undefined && !REQUEST_FAULTS.includes(as))
        throw new TypeError(`as is ${printBriefly(as)}. Choose from ${REQUEST_FAULTS.join(', ')}.`)
      await later({ type: 'fail', run, which, ...(as && { as }) })
    },
    async stream(key, options = {}) {
      const { values = 0, index = 0 } = options
      if (!Number.isInteger(values) || values < 0)
        throw new RangeError(
          `values must be a whole number from 0, and is ${printBriefly(values)}.`,
        )
      await later({ ...options, type: 'stream', key })
      const listener = iterablesIn(tab).filter(({ source }) => source.key === key)[index]
      if (listener && phaseOf(listener) === 'foreign')
        throw new Error(
          `The iterator of ${printBriefly(key)} sends no request, so the model server cannot feed it. Play it with emit.`,
        )
    },
    renewSession: () => later({ type: 'renewSession' }),
    clearStorage: () => later({ type: 'clearStorage' }),
    freeze: () => later({ type: 'freeze' }),
    resume: () => later({ type: 'resume' }),
    settle: ({ except } = {}) => later({ type: 'settle', except }),
    settleAll: () => later({ type: 'settleAll' }),
    receive: () => later({ type: 'receive' }),
    disconnect: ({ silently } = {}) => later({ type: 'disconnect', ...(silently && { silently }) }),
    offline: () => later({ type: 'offline' }),
    online: () => later({ type: 'online' }),
    change: (text) => later({ type: 'change', text }),

    click: (role, name, which) =>
      later({ type: 'click', on: { ...at('click', name, which), role } }),
    type: (label, text, which) => later({ type: 'type', on: at('field', label, which), text }),
    press: (label, text, which) =>
      later({ type: 'press', on: label === null ? undefined : at('any', label, which), text }),
    drag: (from, to) => later({ type: 'drag', on: placeAt(...from), to: placeAt(...to) }),
    submit: (name, texts = {}, which) =>
      later({ type: 'submit', on: at('form', name, which), texts }),
    confirm: (value) => later({ type: 'confirm', value }),
    back: () => later({ type: 'back' }),
    forward: () => later({ type: 'forward' }),
    reload: () => later({ type: 'reload' }),
    visit: (text) => later({ type: 'visit', text }),
    hydrate: (url) => later({ type: 'hydrate', url }),
    refocus: () => later({ type: 'refocus' }),
    close: () => later({ type: 'close' }),
    openTab: (url) => open({ type: 'openTab', name: simulation.nameFor(tab.device.user), url }),
    openBrowser: (browser) =>
      open({ type: 'openBrowser', name: simulation.nameFor('user'), browser }),
  } satisfies Omit<
    TestProgram<unknown, unknown, unknown, unknown>,
    'server' | 'url' | 'storage' | 'cookies' | 'page'
  >
  drawPages()
  return withEnvironment(controls, tab)
}

/**
 * Runs a program in the real store, with a virtual clock and without calling any effect function or
 * starting any subscription. `args` go to `init`. An error in the program is thrown by the method
 * that caused it. With a `browser` and a `server`, it runs a whole app.
 *
 * @example
 * const app = testProgram({ init, update })
 * app.send({ type: 'opened', id: 7 })
 * app.resolve(loadUser, { name: 'Ada' })
 * app.finish()
 */
export function testProgram<
  State,
  Action extends AnyAction,
  Args extends readonly unknown[] = [],
  Context = unknown,
  Message = never,
  Keys extends Key = Key,
  ServerState = unknown,
  const Served extends readonly EffectFunction[] = [],
  Fields extends PropertyKey = PropertyKey,
>(
  this: UnlessContextIsMissing<Context, Fields>,
  program: TestedProgram<State, Action, Args, Context, Message, Keys, ServerState, Served> &
    Having<Fields>,
  ...args: NoInfer<InitArgs<Args>>
): TestProgram<
  State,
  Action,
  Message,
  Context,
  'subscriptions' extends Fields ? Keys : 'none: the program has no subscriptions',
  ServerState
>
export function testProgram(program: unknown, ...args: unknown[]): unknown {
  return controlsFor(simulate(subjectOf(program), args))
}
