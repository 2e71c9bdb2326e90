import { hot } from '../../devtools/hot/hot'
import { type Dispatch, Effect, type Next, Sub } from '../../src/index'
import { type Checks, errorLog, expect, heldCalls, hotModule, recording, type Stage } from './stage'

type State = { readonly name: string; readonly visits: number }
type Action = 'visited' | 'broke' | { readonly set: object }
type Props = State & { readonly label: string; readonly dispatch: Dispatch<Action> }

interface Profile extends ReturnType<typeof heldCalls> {
  readonly listeners: ReadonlySet<Dispatch<Action>>
  readonly button: () => HTMLElement
  readonly shows: (text: string) => void
  readonly draw: (attrs: object | null) => Promise<unknown>
  readonly click: () => Promise<unknown>
  readonly emit: (action: Action) => Promise<unknown>
  readonly reply: (index: number, name: string) => Promise<unknown>
}

function update(state: State, action: Action): Next<State, Action> {
  if (action === 'broke') throw new Error('update broke')
  return [{ ...state, ...(action === 'visited' ? { visits: state.visits + 1 } : action.set) }, []]
}

function describeButton(props: object): { text: string; onclick: () => void } {
  const { label, name, visits, dispatch } = props as Props
  if (name === 'unprintable') throw new Error('view broke')
  return { text: `${label} ${name} ${visits}`, onclick: () => dispatch('visited') }
}

/** Draws a program that loads a user's name, counts clicks, and listens. */
async function start({ root, place, step }: Stage, options: object = {}): Promise<Profile> {
  const requests = heldCalls()
  const listeners = new Set<Dispatch<Action>>()
  const listen = (dispatch: Dispatch<Action>): (() => void) => {
    listeners.add(dispatch)
    return () => void listeners.delete(dispatch)
  }
  const program = {
    init: ({ user }: { user: number }): Next<State, Action> => [
      { name: '…', visits: 0 },
      Effect.batch<Action>(
        Effect.from({ action: 'visited' }),
        Effect.from({ promise: requests.run, input: user, then: (name) => ({ set: { name } }) }),
      ),
    ],
    update,
    subscriptions: () => Sub.from<Action>({ key: 'visits', start: listen }),
    ...options,
  }
  const [element, draw] = place((element) => root(element, program as never, describeButton))
  const button = (): HTMLElement =>
    (element.firstElementChild?.shadowRoot ?? element).querySelector('button')!
  await draw({ user: 7, label: 'User' })
  return {
    ...requests,
    listeners,
    button,
    draw,
    shows: (text) => expect("the button's text", button()?.textContent, text),
    click: () => step(() => button().click()),
    emit: (action) => step(() => listeners.forEach((dispatch) => dispatch(action))),
    reply: (index, name) => step(() => requests.calls[index].resolve(name)),
  }
}

export const rootChecks: Checks = {
  async 'starts once, with its attrs'(stage) {
    const app = await start(stage)
    app.shows('User … 1')
    expect(
      'the requests and subscriptions',
      [app.calls.length, app.live(), app.listeners.size],
      [1, [7], 1],
    )
  },

  async 'shows an event, a reply and a subscription'(stage) {
    const app = await start(stage)
    await app.click()
    app.shows('User … 2')
    await app.reply(0, '<b>Elm</b>')
    app.shows('User <b>Elm</b> 2')
    await app.emit('visited')
    app.shows('User <b>Elm</b> 3')
  },

  async 'does not restart for equal attrs'(stage) {
    const app = await start(stage)
    await app.click()
    await app.draw({ user: 7, label: 'User' })
    app.shows('User … 2')
    expect('the number of requests', app.calls.length, 1)
  },

  async 'restarts once for new attrs, in the same DOM, and drops the old reply'(stage) {
    const app = await start(stage)
    const before = app.button()
    await app.click()
    await app.draw({ user: 8, label: 'Guest' })
    expect(
      'the requests and subscriptions',
      [app.calls.length, app.live(), app.listeners.size],
      [2, [8], 1],
    )
    await app.reply(0, 'Old')
    app.shows('Guest … 1')
    await app.reply(1, 'New')
    await app.click()
    expect("the first button's text", before.textContent, 'Guest New 2')
  },

  async 'gives the view a skipped attr without a restart'(stage) {
    const app = await start(stage, { skipRestartOnAttrChange: ['label'] })
    await app.click()
    await app.draw({ user: 7, label: 'Guest' })
    app.shows('Guest … 2')
    await app.draw({ user: 8, label: 'Guest' })
    app.shows('Guest … 1')
  },

  async 'ends its work when it is removed, and starts afresh when it comes back'(stage) {
    const app = await start(stage)
    await app.click()
    await app.draw(null)
    expect('the requests and subscriptions', [app.live(), app.listeners.size], [[], 0])
    await app.reply(0, 'Late')
    await app.draw({ user: 7, label: 'User' })
    app.shows('User … 1')
    expect('the requests and subscriptions', [app.live(), app.listeners.size], [[7], 1])
  },

  async "shows the results of init's synchronous effects, which run once"(stage) {
    let runs = 0
    const func = (): string => (runs++, 'Saved')
    const effect = Effect.from({ func, done: (name) => ({ set: { name } }) })
    const app = await start(stage, { init: () => [{ visits: 0 }, effect] })
    app.shows('User Saved 0')
    expect('the number of runs', runs, 1)
  },

  async 'is not disturbed by fields called key and tag'(stage) {
    const app = await start(stage)
    const before = app.button()
    await app.emit({ set: { key: 'Enter', tag: 'new', name: 'Elm' } })
    expect('the first button', [before.isConnected, before.textContent], [true, 'User Elm 1'])
  },

  async 'reports the errors of update and of effects once, and goes on'(stage) {
    const { errors, onError } = errorLog()
    const app = await start(stage, { onError })
    await app.emit('broke')
    await stage.step(() => app.calls[0].reject(new Error('offline')))
    await app.click()
    expect('the errors', errors, ['update: update broke', 'effect: offline'])
    app.shows('User … 2')
  },

  async "reports an error in an action of init's once"(stage) {
    const { errors, onError } = errorLog()
    await start(stage, { onError, init: () => [{}, Effect.from({ action: 'broke' })] })
    expect('the errors', errors, ['update: update broke'])
  },

  async 'reports an error of the view once, and draws the next state'(stage) {
    const { errors, onError } = errorLog()
    const app = await start(stage, { onError })
    await app.reply(0, 'unprintable')
    expect('the errors', errors, ['view: view broke'])
    await app.emit({ set: { name: 'Elm' } })
    app.shows('User Elm 1')
  },

  async 'gives an error of the view to the onError that a transformProgram adds'(stage) {
    const { errors, onError } = errorLog()
    const transformProgram = (run: (config: object) => unknown) => (config: object) =>
      run({ ...config, onError })
    const app = await start(stage, { transformProgram })
    await app.reply(0, 'unprintable')
    expect('the errors', errors, ['view: view broke'])
  },

  async 'has one history, and follows time travel'(stage) {
    const { transformProgram, travel, running } = recording()
    const app = await start(stage, { transformProgram })
    await app.click()
    await stage.step(() => travel(0))
    app.shows('User … 0')
    await app.reply(0, 'Elm')
    app.shows('User … 0')
    await stage.step(() => travel())
    app.shows('User Elm 2')
    expect('the number of histories', running(), 1)
    await app.draw(null)
    expect('the number of histories', running(), 0)
  },

  async 'keeps its state through a hot update'(stage) {
    const module = hotModule()
    const before = await start(stage, { transformProgram: hot(module.version()) })
    await before.reply(0, 'Elm')
    module.update()
    await before.draw(null)
    const after = await start(stage, { transformProgram: hot(module.version()) })
    after.shows('User Elm 1')
    expect('the number of requests', after.calls.length, 0)
  },
}
