import { child, Effect } from 'ulmus'
import { createData } from 'ulmus/data'

/**
 * A program around some definitions. `{ needs }` sets its needs, `{ user }` its user, and `{ run }`
 * has a child page return that effect. `{ leave: true }` replaces that page.
 */
export function cacheApp(definitions, options = {}): any {
  const data: any = createData(definitions, { userOf: ({ user }: any) => user, ...options })
  const page = child('page', {
    update: (heard: any, action: any): any =>
      action.run ? [heard, action.run] : [[...heard, action], []],
  })
  return data.embed(
    page.embed({
      init: () => [{ user: 'elm', wants: () => [], page: [], failures: [], data: data.init() }, []],
      update(state: any, action: any): any {
        if (action.leave) return [{ ...state, page: [] }, page.start([[], []])[1]]
        if (action.run) return [state, Effect.from({ action: { type: 'page', action } })]
        if (action.failure) return [{ ...state, failures: [...state.failures, action.failure] }, []]
        const { needs, user = state.user } = action
        const wants = !needs ? state.wants : typeof needs === 'function' ? needs : () => needs
        return [{ ...state, user, wants }, []]
      },
      needs: ({ wants, data }: any) => wants(data),
      provide: ({ user }: any) => ({ user }),
    } as any),
  )
}
