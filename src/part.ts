// What a part is written with. `ulmus/data`, `ulmus/pages` and `ulmus/form` use nothing else of the core.
export type { Call, Combinators, Dispatched } from './program/effect'
export { hearing, report } from './program/extension'
export {
  confirmLeaving,
  type Head,
  HEAD_MARK,
  type HeadTag,
  type Host,
  host,
  hosted,
} from './program/host'
export { answer, ask, type Outcome, outcomeOf } from './program/parts/asking'
export { type Children, createChildren } from './program/parts/children'
export { embedPart } from './program/parts/embed'
export type { ContextArgument, Embed } from './program/parts/embed-types'
export {
  type Change,
  CodeNotLoaded,
  type Description,
  type Listing,
  type Need,
  type Part,
  type UserEvent,
} from './program/parts/part'
export { tracked, unlessTracked } from './program/parts/tracking'
export type { Observer } from './program/observer'
export { reporterOf } from './program/reporters'
export { isPlain, sameError, sameValue } from './program/same-value'
export { during } from './program/subscription'
export { listChanges, subscribeApart, subscribeEach } from './program/subscription-group'
export type { Held } from '../effects/result-strategy'
export { checkExpansion } from './url/expansion'
