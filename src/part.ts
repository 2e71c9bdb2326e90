// What a part is written with. `ulmus/data`, `ulmus/pages` and `ulmus/form` use nothing else of the core.
export { report } from './program/extension'
export { type Children, createChildren } from './program/parts/children/children'
export { answer, ask, type Outcome, outcomeOf } from './program/parts/effects/asking'
export { type OpenQuestion, type Question, question } from './program/parts/effects/question'
export type { Change, Description, Listing, Part, PartTools, UserEvent } from './program/parts/part'
export { sameValue } from './program/same-value'
export { during } from './program/subscription'

// ## For the built-in parts
// These serve the cache, the pages and forms. They stay supported, and your own part is unlikely to need them.
export type { Held } from '../effects/result-strategy'
export { type Call, type Combinators, type Dispatched, effectOf } from './program/effect'
export { hearing } from './program/extension'
export {
  confirmLeaving,
  type Head,
  HEAD_MARK,
  type HeadTag,
  type Host,
  host,
  hosted,
} from './program/host'
export type { Observer } from './program/observer'
export { tracked, unlessTracked } from './program/parts/effects/tracking'
export { embedPart } from './program/parts/embed/embed'
export type { ContextArgument, Embed } from './program/parts/embed/embed-types'
export { CodeNotLoaded, type Need } from './program/parts/part'
export { remember } from './program/parts/remember'
export { reporterOf } from './program/reporters'
export { isPlain, sameError } from './program/same-value'
export { listChanges, subscribeApart, subscribeEach } from './program/subscription-group'
export { checkExpansion } from './url/expansion'
