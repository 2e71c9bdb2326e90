export { describeEffect, type EffectDescription } from '../../history/describe-effect'
export { replay } from './replay'
export { type TestProgram, testProgram } from './test-program'
