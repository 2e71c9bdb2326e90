// A test that repeats an action which an effect sent would not see a fix in the code that sent it.
// So such actions are folded into the step that caused them, and the test has them sent again.
import { decode } from '../../src/history/value-json'
import { actionName } from '../../src/program/action-name'
import type { App } from './app'
import { play } from './play'
import type { Rerun, RerunStep } from './rerun'

/** This many steps of other causes, such as the outcome of a `func`, may come between the two. */
const MAX_BETWEEN = 5

export async function groupSteps(app: App, rerun: Rerun): Promise<Rerun> {
  const left = [...rerun.steps]
  const steps: RerunStep[] = []
  for (let step; (step = left.shift());) {
    const { taken } = await play(app, { start: step.before, steps: [step] }, {})
    let { after } = step
    for (const name of taken.slice(1).map((action) => actionName(action))) {
      const near = left.slice(0, MAX_BETWEEN + 1)
      const at = near.findIndex(({ action }) => actionName(decode(action)) === name)
      if (at >= 0) after = left.splice(at, 1)[0].after
    }
    steps.push({ ...step, after })
  }
  return { ...rerun, steps }
}
