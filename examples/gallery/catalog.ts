export interface Example {
  /** Its folder. */
  readonly name: string
  readonly title: string
  readonly summary: string
  /** The files to read first, in order. */
  readonly leading: readonly string[]
  /** Where it runs, if not at its folder. */
  readonly url?: string
}

export const EXAMPLES: readonly Example[] = [
  {
    name: 'counter',
    title: 'Counter',
    summary:
      'The whole architecture: a state, two actions and a view. The button in its corner opens the debugger.',
    leading: ['program.ts', 'main.ts'],
  },
  {
    name: 'search',
    title: 'Search',
    summary:
      'Effects as data: a debounced search that cancels the one before, with promises, ts-railway and fp-ts.',
    leading: ['program.ts', 'strategies.ts', 'main.ts'],
  },
  {
    name: 'todomvc',
    title: 'TodoMVC',
    summary:
      'The familiar list, in JSX, with keyed rows, editing, filters and a state that survives a reload.',
    leading: ['program.ts', 'view.tsx', 'main.ts'],
  },
  {
    name: 'conduit',
    title: 'Conduit',
    summary:
      'The RealWorld blogging site: pages, server data, optimistic writes and forms. Sign in as elm@example.com with sample-password.',
    leading: ['program.ts', 'pages.ts', 'data.ts', 'pages/editor.ts'],
  },
  {
    name: 'board',
    title: 'Board',
    summary:
      'A kanban board for a team: layouts, a dialog with a URL, dragging, undo, live changes and offline edits. Any name signs in.',
    leading: ['app.tsx', 'data.ts', 'pages/board.tsx', 'pages/card.tsx'],
  },
  {
    name: 'helpdesk',
    title: 'Help desk',
    summary:
      'Ulmus inside a React app that has React Router and Mantine: one program behind ordinary components with hooks. Any name signs in.',
    leading: ['program.ts', 'data.ts', 'hooks.ts', 'pages/ticket.tsx', 'pages/tickets.tsx'],
  },
  {
    name: 'widgets',
    title: 'Accessible widgets',
    summary:
      'A dialog, a menu, a combobox, tabs, a tooltip and a date picker from Zag, with their values in the store.',
    leading: ['view.ts', 'choices.ts', 'day-picker.ts', 'program.ts'],
  },
  {
    name: 'long-list',
    title: 'Long list',
    summary: '100,000 rows of varying height, of which only those near the screen are drawn.',
    leading: ['view.ts', 'program.ts'],
  },
  {
    name: 'widget',
    title: 'Widget',
    summary:
      'A calendar from another library that manages its own DOM, and one store shown in two roots.',
    leading: ['calendar.ts', 'main.ts', 'program.ts'],
  },
  {
    name: 'adapters',
    title: 'Adapters',
    summary: 'One program module, unchanged, drawn by React, Vue, Svelte, Mithril and Ulmus.',
    leading: [
      'program.ts',
      'with-react.tsx',
      'Timer.vue',
      'Timer.svelte',
      'with-mithril.ts',
      'with-ulmus.ts',
    ],
  },
  {
    name: 'like',
    title: 'Like button',
    summary:
      'A program as a custom element in plain HTML, with an optimistic update and its rollback.',
    leading: ['main.ts', 'program.ts', 'index.html'],
  },
  {
    name: 'server',
    title: 'Server rendering',
    summary:
      'HTML with its data from Node, which the browser takes over without losing what was typed meanwhile.',
    leading: ['respond.ts', 'app.ts', 'client.ts'],
  },
  {
    name: 'gallery',
    title: 'This gallery',
    summary:
      'These pages are a program too: a route picks the example, and an effect loads each file.',
    leading: ['program.ts', 'view.ts', 'highlight.ts'],
    url: '/index.html',
  },
]
