import type { Children } from 'ulmus'
import type { Card, Column } from '../model'

export const viewFacts = ({ assignee, estimate, attachment }: Card) => (
  <p class="facts">
    {assignee && <span>{assignee}</span>}
    {estimate !== null && <span>{estimate} h</span>}
    {attachment && <span>{attachment}</span>}
  </p>
)

export const viewColumn = (column: Column, count: number, content: Children, attrs = {}) => (
  <section aria-label={column} {...attrs}>
    <h2>
      {column} <span class="muted">{count}</span>
    </h2>
    {content}
  </section>
)
