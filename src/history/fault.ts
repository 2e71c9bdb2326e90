// The field that makes a history file a crash report.
import { memberOf } from './changes'
import { decode, type Json } from './value-json'

/** A value from outside that failed on its way to becoming an action. */
export interface Arrival {
  /** A call has returned or thrown it, or a subscription has emitted it. */
  readonly type: 'resolved' | 'rejected' | 'emitted'
  /** The input of that call or subscription. */
  readonly input?: unknown
  readonly value: unknown
}

export interface Fault {
  /** As in `onError`, or `request` if the app asked for the report. */
  readonly phase: string
  readonly name: string
  readonly message: string
  readonly stack?: string | undefined
  /** The app's version. */
  readonly version?: string | undefined
  /** How many steps of the visit came before the file's first. */
  readonly dropped: number
  readonly arrival?: Arrival | undefined
  /** Why the file has no state and no steps, if it has none. */
  readonly whyEmpty?: string | undefined
}

const ARRIVALS: readonly unknown[] = ['resolved', 'rejected', 'emitted']

export function readFault(json: Json): Fault {
  const text = (key: string): string | undefined => {
    const member = memberOf(json, key)
    return typeof member === 'string' ? member : undefined
  }
  const [phase, name, message] = ['phase', 'name', 'message'].map(text)
  if (phase === undefined || name === undefined || message === undefined)
    throw new Error('its "report" lacks "phase", "name" or "message"')
  const arrival = decode(memberOf(json, 'arrival') ?? null) as Arrival | null
  if (arrival && !ARRIVALS.includes(arrival.type))
    throw new Error('the "arrival" of its "report" has no known "type"')
  return {
    phase,
    name,
    message,
    stack: text('stack'),
    version: text('version'),
    dropped: Number(memberOf(json, 'dropped')) || 0,
    arrival: arrival
      ? { type: arrival.type, input: arrival.input, value: arrival.value }
      : undefined,
    whyEmpty: text('whyEmpty'),
  }
}
