import { Effect, type Next } from 'ulmus'

export type State = { notes: string[]; draft: string }
export type Action = 'opened' | 'saved' | 'failed' | { typed: string } | { loaded: string[] }

export const load = async (): Promise<string[]> => (await fetch('/notes')).json()
export const save = async (body: string): Promise<string[]> =>
  (await fetch('/notes', { method: 'POST', body })).json()

const then = (loaded: string[]): Action => ({ loaded })
const error = (): Action => 'failed'

/** A list that is loaded when a component asks for it. */
export const notes = {
  init: (): Next<State, Action> => [{ notes: [], draft: '' }, Effect.none()],
  update(state: State, action: Action): Next<State, Action> {
    if (action === 'opened') return [state, Effect.from({ promise: load, then, error })]
    if (action === 'saved')
      return [
        { ...state, draft: '' },
        Effect.from({ promise: save, input: state.draft, then, error }),
      ]
    if (action === 'failed') return [state, Effect.none()]
    if ('typed' in action) return [{ ...state, draft: action.typed }, Effect.none()]
    return [{ ...state, notes: action.loaded }, Effect.none()]
  },
  server: {
    init: () => ['Elm'],
    async fetch(request: Request, all: string[]) {
      if (request.method === 'POST') all.push(await request.text())
      return Response.json(all)
    },
  },
}

export const textsOf = (app: any, selector: string): string[] =>
  app.page.find(selector).map(({ text }) => text)
