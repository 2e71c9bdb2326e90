import { compose } from 'ulmus'
import { createData, type Failure, serveComponents } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import { isHttpError } from 'ulmus/http'
import type { RouteOf } from 'ulmus/router'
import * as api from './data'
import { router } from './routes'
import { NewTree } from './tree'

const data = createData(api, { onFailure: (failure) => ({ type: 'failed', failure }) })

const form = createForm('plant', {
  schema: NewTree,
  values: { name: '', note: '' },
  submit: api.plant,
  clears: true,
  errors: (error) =>
    isHttpError(error) && error.kind === 'status' && error.status === 409
      ? { name: 'That tree is planted already.' }
      : { '': 'The tree was not saved. Try again.' },
  done: () => router.navigate({ name: 'list' }),
})

type Route = RouteOf<typeof router>

/** The parts handle their own actions. These are the actions of the whole app. */
type Action =
  | { type: 'arrived'; route: Route }
  | { type: 'retried' }
  | { type: 'failed'; failure: Failure }
  | { type: 'dismissed' }

export const program = compose({
  // `components` lets a component read from the data with a hook.
  parts: { data, components: serveComponents(data), form },
  init: () => [{ route: null as Route | null, notice: '' }],
  update(state, action: Action) {
    switch (action.type) {
      case 'arrived':
        return [{ ...state, route: action.route }]
      case 'retried':
        return [state, api.trees.refresh('')]
      case 'failed': {
        // A save can fail after its page was left.
        const isUnseen = action.failure.kind === 'write' && state.route?.name !== 'plant'
        return [isUnseen ? { ...state, notice: 'The tree may not have been saved.' } : state]
      }
      case 'dismissed':
        return [{ ...state, notice: '' }]
    }
  },
  subscriptions: () => router.onChange(({ route }): Action => ({ type: 'arrived', route })),
})
