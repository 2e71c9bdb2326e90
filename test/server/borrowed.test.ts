import { createElmishRootComponent, Effect, m } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { expect, test } from 'vitest'

test("rendering leaves the caller's own data unfrozen", () => {
  const Names = createElmishRootComponent({
    init: ({ given }: { given: string[] }) => [{ names: given }, Effect.none()],
    update: (state) => [state, Effect.none()],
    view: ({ names }) => names.join(),
  })
  const given = ['elm']
  renderToString(m(Names, { given }))
  given.push('oak')
  expect(renderToString(m(Names, { given }))).toBe('elm,oak')
})
