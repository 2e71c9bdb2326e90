import type { EffectFunction } from '../../history/describe-effect'
import { printValue } from '../../history/print-value'
import type { Key } from '../../program/effect'
import type { Visitor } from './browser/options'
import type { Address } from './screen/address'
import type { RequestFault } from './server/faults'

/** Picks among several calls of one function, or subscriptions with one key. */
export interface Which<Input = unknown> {
  /** Only those whose input has this value. */
  readonly input?: Input
  /** How many older ones to pass over. */
  readonly index?: number
}

export interface OnCall {
  readonly run: EffectFunction
  readonly which: Which & { readonly cancelled?: boolean }
  /** Whether it is the oldest call of its function, so that a story need not print its input. */
  readonly isOldest?: boolean
}

/** One line of a story: a method of `testProgram`, with its arguments. */
export type Move = Step & {
  /** The name of the tab, unless it is the first. */
  readonly who?: string | undefined
}

type Step =
  | { readonly type: 'send'; readonly action: unknown }
  | { readonly type: 'advance'; readonly ms: number }
  | { readonly type: 'emit'; readonly key: Key; readonly value: unknown; readonly which: Which }
  | ({ readonly type: 'resolve' | 'reject' | 'progress'; readonly value: unknown } & OnCall)
  | ({ readonly type: 'handle' | 'answer' } & OnCall)
  | ({ readonly type: 'fail'; readonly as?: RequestFault | undefined } & OnCall)
  | { readonly type: 'disconnect'; readonly silently?: boolean | undefined }
  | { readonly type: 'freeze' | 'resume' | 'clearStorage' | 'renewSession' }
  | {
      readonly type: 'stream'
      readonly key: Key
      readonly index?: number | undefined
      readonly values?: number | undefined
      readonly fails?: boolean | undefined
    }
  | { readonly type: 'settle'; readonly except?: EffectFunction | undefined }
  | { readonly type: 'back' | 'forward' | 'reload' | 'refocus' }
  | { readonly type: 'settleAll' | 'receive' | 'offline' | 'online' | 'close' }
  | { readonly type: 'openTab'; readonly name: string; readonly url?: string | undefined }
  | { readonly type: 'openBrowser'; readonly name: string; readonly browser?: Visitor | undefined }
  | { readonly type: 'visit' | 'change'; readonly text: string }
  | { readonly type: 'hydrate'; readonly url?: string | undefined }
  | { readonly type: 'confirm'; readonly value: boolean }
  | { readonly type: 'click'; readonly on: Address }
  | { readonly type: 'type'; readonly on: Address; readonly text: string }
  | { readonly type: 'press'; readonly on: Address | undefined; readonly text: string }
  | { readonly type: 'drag'; readonly on: Address; readonly to: Address }
  | {
      readonly type: 'submit'
      readonly on: Address
      readonly texts: Readonly<Record<string, string>>
    }

/** An argument of options, if any of them is set. */
function optionsOf(options: object): object[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return given.length ? [Object.fromEntries(given)] : []
}

function argumentsOf(move: Move): unknown[] {
  const { cancelled } = 'run' in move ? move.which : {}
  const picked =
    'which' in move &&
    ('isOldest' in move && move.isOldest ? cancelled && { cancelled } : move.which)
  const which = picked && Object.keys(picked).length ? [picked] : []
  const index = 'on' in move && move.on?.index ? [{ index: move.on.index }] : []
  switch (move.type) {
    case 'send':
      return [move.action]
    case 'advance':
      return [move.ms]
    case 'emit':
      return [move.key, move.value, ...which]
    case 'resolve':
    case 'reject':
    case 'progress':
      return [move.run, move.value, ...which]
    case 'handle':
    case 'answer':
      return [move.run, ...which]
    case 'fail':
      return [move.run, ...optionsOf({ ...which[0], as: move.as })]
    case 'disconnect':
      return optionsOf({ silently: move.silently })
    case 'stream':
      return [move.key, ...optionsOf({ index: move.index, values: move.values, fails: move.fails })]
    case 'visit':
    case 'change':
      return [move.text]
    case 'settle':
      return move.except ? [{ except: move.except }] : []
    case 'openTab':
    case 'hydrate':
      return move.url === undefined ? [] : [move.url]
    case 'openBrowser':
      return Object.keys(move.browser ?? {}).length ? [move.browser] : []
    case 'confirm':
      return [move.value]
    case 'click':
      return [move.on.role, move.on.name, ...index]
    case 'type':
    case 'press':
      return [move.on?.name ?? null, move.text, ...index]
    case 'drag':
      return [move.on, move.to].map(({ role, name, index }) => [
        role,
        name,
        ...(index ? [{ index }] : []),
      ])
    case 'submit':
      return [
        move.on.name,
        ...(index.length || Object.keys(move.texts).length ? [move.texts] : []),
        ...index,
      ]
    default:
      return []
  }
}

const isSynchronous = ({ type }: Move): boolean =>
  /^(send|advance|emit|resolve|reject|progress)$/.test(type)

/** The move as a line of a `testProgram` test. `first` is the name of the first tab. */
export function printMove(move: Move, first = 'app'): string {
  const lead = 'name' in move ? `const ${move.name} = ` : isSynchronous(move) ? '' : 'await '
  const values = argumentsOf(move).map((value) => printValue(value))
  return `${lead}${move.who ?? first}.${move.type}(${values.join(', ')})`
}
