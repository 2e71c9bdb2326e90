import { Effect, m, Sub } from 'ulmus'
import { onEventSource, onSocket, sendSocket } from 'ulmus/browser'
import { request } from 'ulmus/http'
import type { ModelServer } from 'ulmus/testing'

export const signIn = (name: string, call) => request({ url: '/api/session', json: { name } }, call)
export const load = (_: void, call) => request({ url: '/api/lines', retry: 2 }, call)
export const say = (text: string, call) => request({ url: '/api/lines', json: { text } }, call)

const nameIn = (sent: Request) => /name=(\w+)/.exec(sent.headers.get('cookie') ?? '')?.[1]

export const chatServer: ModelServer<{ lines: string[] }> = {
  init: () => ({ lines: [] }),
  async fetch(sent, { lines }, { push }) {
    if (sent.url.endsWith('/session')) {
      const cookie = `name=${(await sent.json()).name}; HttpOnly; Path=/`
      return Response.json({}, { headers: { 'set-cookie': cookie } })
    }
    if (!nameIn(sent)) return Response.json({}, { status: 401 })
    if (sent.method === 'GET') return Response.json(lines)
    const { text } = await sent.json()
    lines.push(`${nameIn(sent)}: ${text}`)
    push('room', JSON.stringify(lines))
    return Response.json({})
  },
  connect: (sent) => (nameIn(sent) ? ['room', nameIn(sent)!] : undefined),
  receive: (data, _, { reply, request: sent }) =>
    reply(JSON.stringify([`${nameIn(sent)} ${data}`])),
  changes: { expel: (_, { close }) => close('ada') },
}

const read = Effect.from({
  promise: load,
  then: (lines) => ({ type: 'loaded', lines }),
  error: ({ status }: any) => ({ type: status === 401 ? 'unknown' : 'failed' }),
} as any)

const button = (name: string, onclick: () => void) => m('button', { onclick }, name)

/** A chat room. Unless it `catchesUp`, it misses what was said while its connection was down. */
export const chat = ({ catchesUp = true, listen = onSocket as any } = {}): any => ({
  init: () => [{ isIn: true, isLive: false, opened: 0, lines: [] }, []],
  update(state, action) {
    const error = () => ({ type: 'failed' })
    const call = (promise, input, type) =>
      [state, Effect.from({ promise, input, then: () => ({ type }), error })] as const
    const longest = (lines) => (lines.length < state.lines.length ? state.lines : lines)
    switch (action.type) {
      case 'signIn':
        return call(signIn, action.name, 'signedIn')
      case 'say':
        return call(say, 'hello', 'said')
      case 'ping':
        return [state, Effect.from({ func: sendSocket, input: { url: '/live', data: 'ping' } })]
      case 'open':
        return [{ ...state, isLive: true, opened: 1 }, catchesUp || !state.opened ? read : []]
      case 'failed':
        return [state, Effect.delay(1000, read)]
      case 'close':
        return [{ ...state, isLive: false }, []]
      case 'signedIn':
        return [{ ...state, isIn: action, opened: 0 }, []]
      case 'message':
        return [{ ...state, lines: longest(JSON.parse(action.data)) }, []]
      case 'loaded':
        return [{ ...state, lines: longest(action.lines) }, []]
      default:
        return [state, []]
    }
  },
  subscriptions: ({ isIn }) =>
    Sub.scope(
      isIn === true ? 'first' : 'signed in',
      listen({ url: '/live' }, (event) => event),
    ),
  view: ({ lines, isLive, dispatch }) => [
    m('p', isLive ? 'Live' : 'Away'),
    m(
      'ul',
      lines.map((line) => m('li', line)),
    ),
    isLive && button('Say', () => dispatch({ type: 'say' })),
    !isLive && button('Sign in', () => dispatch({ type: 'signIn', name: 'ada' })),
  ],
  browser: {},
  server: chatServer,
})

export const streamedChat = () => chat({ listen: onEventSource })
