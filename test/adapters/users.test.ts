// @vitest-environment jsdom
import { useState } from 'react'
import { compose } from 'ulmus'
import { createData } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { expect, test } from 'vitest'
import { useLayers } from '../support/layers'

const layers = Object.fromEntries(useLayers())

test.each([
  ['our renderer', true],
  ['React', true],
  ['React', false],
])(
  "under %s (boundary: %s), the next user gets none of the last one's DOM or hooks",
  async (name, hasBoundary) => {
    const { h, boundary, start } = layers[name]
    const view = (_, __, { user }) =>
      h('label', null, name === 'React' ? useState(user)[0] : user, h('input'))
    const pages = (createPages as any)(
      createRouter({ routes: { home: '/' } }),
      { home: { view }, notFound: { view } },
      hasBoundary ? { boundary } : {},
    )
    const app = start(
      (compose as any)({
        init: () => [{ user: 'Ada' }],
        parts: { data: createData([], { userOf: ({ user }: any) => user }), page: pages },
        provide: ({ user }) => ({ user }),
        update: (state, { user }) => [{ ...state, user }],
        view: (_, __, { parts }) => parts.page,
      }),
    )
    await app.step()
    app.find('input').value = 'Private'
    await app.dispatch({ user: 'Bob' })
    expect([app.text(), app.find('input').value]).toEqual(['Bob', ''])
  },
)
