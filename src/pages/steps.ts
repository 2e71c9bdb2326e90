// What happens to the pages, apart from what happens inside one.
import { Effect } from '../index'
import { confirmLeaving, report } from '../part'
import type { Departure, Visit } from '../router/index'
import type { PagesNext } from './arrive'
import type { PagesConfig } from './levels'
import { type Shown, type Step, stepAction } from './state'
import type { AnyRoute } from './table'
import { noteLeft, restart } from './users'

function visited(shown: Shown, { route, url, state }: Visit<AnyRoute>): Shown {
  const { wanted } = Object(state) as { wanted?: unknown }
  const via = shown.pending?.status === 'redirecting' ? shown.pending.via : []
  return {
    ...shown,
    pending: {
      route,
      url,
      wanted: typeof wanted === 'string' ? wanted : null,
      status: 'arrived',
      via,
    },
    leaving: null,
  }
}

/** `question` is for the browser's confirmation, if it asks. `proceed` makes a move that was held. */
export function step(
  config: PagesConfig,
  shown: Shown,
  action: Step,
  question: string | false,
  proceed: (departure: Departure) => void,
): PagesNext {
  const { current, pending, leaving } = shown
  switch (action.type) {
    case 'visited':
      return [visited(shown, action.visit), []]
    case 'loaded':
      // Only the code has changed. A copy of the state causes the redraw.
      return [{ ...shown }, []]
    case 'ready':
      return [{ ...shown, pending: pending && { ...pending, status: 'ready' } }, []]
    case 'failed': {
      const { route, url, wanted } = pending ?? current!
      return [
        { ...shown, pending: { route, url, wanted, status: 'failed', via: [] } },
        'error' in action ? report(action.error, 'effect', (error) => console.error(error)) : [],
      ]
    }
    case 'retry': {
      if (pending?.status !== 'failed' && pending?.status !== 'evicted') return [shown, []]
      const { crash: _, ...visit } = pending
      return [{ ...shown, pending: { ...visit, status: 'arrived' } }, []]
    }
    case 'left':
      return [noteLeft(shown, action), []]
    case 'restarted':
      return restart(config, shown)
    case 'held': {
      const done = (yes: boolean): unknown => stepAction({ type: yes ? 'leave' : 'stay' })
      return [
        { ...shown, leaving: action.departure },
        question ? Effect.from({ func: confirmLeaving, input: question, done }) : [],
      ]
    }
    case 'leave':
    case 'stay':
      return [
        { ...shown, leaving: null },
        leaving && action.type === 'leave' ? Effect.from({ func: proceed, input: leaving }) : [],
      ]
  }
}
