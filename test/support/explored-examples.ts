// The examples, each as `explore` needs it and with no rules of its own.
import { server as nursery } from '../../cli/template/api/server'
import { program as template } from '../../cli/template/src/app'
import { app as board } from '../../examples/board/app'
import { model } from '../../examples/board/server/api'
import { createDb } from '../../examples/board/server/samples'
import { conduit, elmToken, exempt } from '../../examples/conduit/test/world'
import { api } from '../../examples/server/api'
import { app as rendered } from '../../examples/server/app'
import { savedTodos } from '../../examples/todomvc/saving'
import { SavedTodoApp } from '../../examples/todomvc/saving-view'

/** Each has its program, and the options for its search. */
export const examples: Record<string, [program: any, options: object]> = {
  template: [{ ...template, browser: { url: '/' }, server: nursery }, {}],
  conduit: [conduit({ storage: { jwtToken: elmToken } }), { exempt }],
  board: [
    {
      ...board,
      // Its dialog would move the search to jsdom, which is many times slower.
      browser: { dom: false, url: '/boards/garden', cookies: { 'board-session': 'first' } },
      server: { ...model, init: () => ({ ...createDb(3, 0), sessions: { first: 'Sample Ash' } }) },
    },
    { stories: 150 },
  ],
  todomvc: [{ ...savedTodos, view: SavedTodoApp, browser: {} }, { stories: 200 }],
  server: [
    { ...rendered, browser: { url: '/server/' }, server: { init: () => 0, fetch: api } },
    { stories: 100 },
  ],
}
