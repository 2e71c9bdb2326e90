import { compose } from 'ulmus'
import { workspace } from '../data'
import { router } from '../routes'
import { viewFilter } from './filter'

export const Sidebar = compose({
  init: () => [{ filter: '' }],
  reads: () => ({ workspace: workspace.of() }),
  update: (_, { filter }: { type: 'typed'; filter: string }) => [{ filter }],
  view: ({ filter }, dispatch, { reads }) => (
    <nav aria-label="Boards">
      {viewFilter('Filter boards', filter, (filter) => dispatch({ type: 'typed', filter }))}
      {reads.workspace.value?.boards
        .filter(({ title }) => title.toLowerCase().includes(filter.toLowerCase()))
        .map(({ slug, title }) => (
          <a key={slug} href={router.href({ name: 'board', params: { board: slug } })}>
            {title}
          </a>
        ))}
    </nav>
  ),
})
