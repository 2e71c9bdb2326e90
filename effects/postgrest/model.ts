import type { Abortable } from '../http/deadline'
import { checkBody, httpError, isHttpError } from '../http/error'
import type { Format } from '../http/reply'
import type { Answer, RequestOptions } from '../http/request'
import type { Schema } from '../http/schema'
import type { Column, Filter } from './filter'
import { filterFields } from './filter-fields'
import { columnText, quote } from './grammar'
import { reachOf } from './reach'

/** Whether to leave the token out. */
export interface Anonymous {
  readonly anonymous?: boolean | undefined
}

/** `request`, relative to the API's URL and with its token. */
export interface Send {
  <Value = unknown, Read extends Format = Format>(
    options: RequestOptions<Value, Read> & Anonymous,
    context?: Abortable,
  ): Promise<Answer<Value, Read>>
  (options: RequestOptions & Anonymous, context?: Abortable): Promise<unknown>
}

/** Describes a table or a view. */
export interface ModelOptions<Row> extends Anonymous {
  /** Checks each row, and gives it its type. */
  readonly schema?: Schema<Row> | undefined
  /** PostgREST's `select`, sent as it is: never put a user's text in it. */
  readonly select?: string | undefined
  /** The rows in a page: 10 by default. */
  readonly pageSize?: number | undefined
}

/** Which rows, in which order. */
export interface RowQuery<Row> extends Anonymous {
  readonly filter?: Filter<Row> | undefined
  /** Columns to sort by, the most important first. */
  readonly order?:
    | {
        readonly [Name in Column<Row>]?: `${'asc' | 'desc'}${'' | '.nullsfirst' | '.nullslast'}`
      }
    | undefined
}

/** Some of the rows that fit a query. */
export interface Page<Row> {
  readonly rows: readonly Row[]
  /** How many rows fit in all, or `null` if the server does not say. */
  readonly total: number | null
}

type Call<Input, Output> = (input: Input, context?: Abortable) => Promise<Output>

/** The effect functions of one table. They reject as `request` does. */
export interface Model<Row> {
  /** Up to `limit` rows, by default the model's page size, from `offset` on. */
  readonly getPage: Call<
    (RowQuery<Row> & { readonly offset?: number; readonly limit?: number }) | void,
    Page<Row>
  >
  /** The first row that fits, or `null`. As in a write, the filter may leave nothing out. */
  readonly getRow: Call<RowQuery<Row> & { readonly filter: Filter<Row> }, Row | null>
  /** Inserts one row or several, and gives them as stored. */
  readonly post: Call<
    Anonymous & { readonly values: Partial<Row> | readonly Partial<Row>[] },
    Row[]
  >
  /** Changes the rows that fit, and gives them as stored. Refused without a filter. */
  readonly patch: Call<
    Anonymous & { readonly filter: Filter<Row>; readonly values: Partial<Row> },
    Row[]
  >
  /** Deletes the rows that fit, and gives them. Refused without a filter. */
  readonly delete: Call<Anonymous & { readonly filter: Filter<Row> }, Row[]>
}

const orderText = (order: object = {}): string | undefined =>
  Object.entries(order)
    .filter(([, direction]) => direction !== undefined)
    .map(([column, direction]) => {
      if (/^(asc|desc)(\.nulls(first|last))?$/.test(direction))
        return `${columnText(column)}.${direction}`
      throw new TypeError(
        `"${direction}" is no direction for "${column}". Write order: { name: 'asc' }.`,
      )
    })
    .join() || undefined

function totalOf(range: string | null | undefined): number | null {
  const digits = /\/(\d+)$/.exec(range ?? '')
  return digits && +digits[1]
}

/** The `columns` of rows whose keys differ. Without it, PostgREST refuses them. */
function unevenColumns(values: unknown): string | undefined {
  if (!Array.isArray(values)) return
  // The keys that count are those of the JSON.
  const rows = (JSON.parse(JSON.stringify(values)) as object[]).map((row) => Object.keys(row ?? {}))
  const names = [...new Set(rows.flat())]
  return rows.some((keys) => keys.length < names.length) ? names.map(quote).join() : undefined
}

export function createModel<Row>(
  send: Send,
  table: string,
  options: ModelOptions<Row>,
): Model<Row> {
  const { schema, select, pageSize = 10 } = options

  const call = async (
    method: string,
    { anonymous = options.anonymous, values }: Anonymous & { readonly values?: unknown },
    query: object,
    prefer: string | undefined,
    context: Abortable | undefined,
  ): Promise<{ rows: Row[]; total: number | null }> => {
    const [body, total] = (await send(
      {
        method,
        url: '/:table',
        params: { table },
        query: { select, ...query },
        headers: { accept: 'application/json', prefer },
        json: values,
        anonymous,
        read: async (response) => [
          await response.json(),
          totalOf(response.headers.get('content-range')),
        ],
      },
      context,
    )) as [unknown, number | null]
    const label = `${method} ${table}`
    if (!Array.isArray(body)) {
      throw httpError(`The reply to ${label} is no list of rows. Check the API's url.`, {
        kind: 'body',
        body,
        issues: [],
      })
    }
    return { rows: await Promise.all(body.map((row) => checkBody(row, schema, label))), total }
  }

  const write = async (
    method: string,
    input: Anonymous & { readonly filter?: unknown },
    context: Abortable | undefined,
  ): Promise<Row[]> => {
    const query = filterFields(input?.filter, true)
    if (reachOf(input.filter as object)) {
      throw new TypeError(
        `An empty operand makes this filter true of every row of ${table}, so the ${method} is refused. Check for an empty text or list first.`,
      )
    }
    return (await call(method, input, query, 'return=representation', context)).rows
  }

  return {
    async getPage(given, context) {
      const input = given ?? {}
      const { filter, order, offset = 0, limit = pageSize } = input
      if (![offset, limit].every((count) => Number.isSafeInteger(count) && count >= 0)) {
        throw new RangeError(
          `offset and limit are whole numbers from 0, and not ${offset} and ${limit}.`,
        )
      }
      const query = { ...filterFields(filter, false), order: orderText(order), offset, limit }
      try {
        return await call('GET', input, query, 'count=exact', context)
      } catch (error) {
        // PostgREST's answer to an offset past the last row.
        if (!isHttpError(error) || error.kind !== 'status' || error.status !== 416) throw error
        return { rows: [], total: totalOf(error.headers['content-range']) }
      }
    },
    async getRow(input, context) {
      const query = {
        ...filterFields(input?.filter, true),
        order: orderText(input.order),
        limit: 1,
      }
      return (await call('GET', input, query, undefined, context)).rows[0] ?? null
    },
    async post(input, context) {
      const columns = unevenColumns(input.values)
      const prefer = `return=representation${columns ? ',missing=default' : ''}`
      return (await call('POST', input, { columns }, prefer, context)).rows
    },
    patch: (input, context) => write('PATCH', input, context),
    delete: (input, context) => write('DELETE', input, context),
  }
}
