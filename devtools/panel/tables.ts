import { shownState } from '../../src/history/history'
import { printBriefly } from '../../src/history/print-value'
import { maskSecrets } from '../../src/history/secrets'
import { decode } from '../../src/history/value-json'
import { tablesOf } from '../../src/program/inspect'
import { m } from '../../src/view/vnode/hyperscript'
import type { Children } from '../../src/view/vnode/types'
import type { PanelProps } from './props'
import { viewMore } from './state-tree'

/** How many rows of a table are shown at first. */
const PAGE = 50
const MAX_CELL = 80

type Table = ReturnType<typeof tablesOf>[number]

/** The tables that the program's parts keep, such as a cache's entries, as of the step that is shown. */
export function shownTables({ program, history }: PanelProps): readonly Table[] {
  const { past, opening, steps } = history
  const now = past ? (past.step ?? opening ?? steps[0]).time : Date.now()
  return tablesOf(program, shownState(history), now)
}

function printCell(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value !== 'string') return value === undefined ? '' : printBriefly(value, MAX_CELL)
  return value.length > MAX_CELL ? `${value.slice(0, MAX_CELL)}…` : value
}

function viewTable(props: PanelProps, { title, rows: all }: Table): Children {
  const path = `table ${title}`
  const shown = props.state.branches[path] ?? PAGE
  const { history, encode } = props
  // An input may be a password or a token, and the state tells which texts are.
  const values = [encode(shownState(history)), encode(all.slice(0, shown))]
  const masked = maskSecrets(values, history.secrets, history.passwords).values
  const rows = decode(masked[1]) as Table['rows']
  const columns = [...new Set(rows.flatMap(Object.keys))]
  const viewRow = (row: Table['rows'][number]): Children =>
    m(
      'tr',
      columns.map((column) => m('td', { 'data-column': column }, printCell(row[column]))),
    )
  return [
    m('h3', title),
    rows.length
      ? m(
          'table.code',
          { 'aria-label': title },
          m(
            'thead',
            m(
              'tr',
              columns.map((column) => m('th[scope=col]', column)),
            ),
          ),
          m('tbody', rows.map(viewRow)),
        )
      : m('p.summary', 'None.'),
    all.length > shown && m('ul', viewMore(props, path, shown, all.length)),
  ]
}

export const viewTables = (props: PanelProps, tables: readonly Table[]): Children =>
  tables.map((table) => viewTable(props, table))
