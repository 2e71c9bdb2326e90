import { type EffectDescription, functionName } from '../../src/history/describe-effect'

export type Print = (value: unknown, length?: number) => string
export type Work = EffectDescription<unknown, unknown>

type KeysOf<Union> = Union extends unknown ? keyof Union : never
/** The field that tells each kind of work from the others. */
type Kind = Exclude<KeysOf<Work>, keyof Work | 'input'>

/** A kind of work that has no printer here does not compile. */
const PRINTERS: {
  readonly [Name in Kind]: (work: Extract<Work, Record<Name, unknown>>, print: Print) => string
} = {
  run: ({ run, input }, print) =>
    `${functionName(run)}(${input === undefined ? '' : print(input)})`,
  action: ({ action }, print) => `dispatch ${print(action)}`,
  tell: ({ tell }, print) => `tell ${print(tell)}`,
  cancel: ({ cancel }, print) => `cancel ${print(cancel)}`,
  sequence: ({ sequence }, print) =>
    sequence
      .map((member) => member.map((work) => printWork(work, print)).join(' and ') || 'nothing')
      .join(', then ') || 'nothing',
}

export function printWork(work: Work, print: Print): string {
  const kind = (Object.keys(PRINTERS) as Kind[]).find((name) => name in work)!
  return PRINTERS[kind](work as never, print)
}
