// Plays a post on the running program, and says how it has ended.
import type { Post, Fields } from './admit'
import type { Calls } from './calls'
import { digestOfDrawn, type DrawnForm } from './drawn'
import { enter, press } from './enter'
import type { Password } from './scrub'
import { type Carried, digestOf, SECRET, type Shown } from './stamp'

/** The program that takes the post. */
export interface Page {
  readonly getState: () => unknown
  readonly draw: () => readonly DrawnForm[]
  /** Waits until no call is in flight. It is `false` if the post's deadline has come first. */
  readonly settle: () => Promise<boolean>
  readonly calls: Calls
  /** All that the page reads has loaded. */
  readonly isWhole: boolean
}

export interface Played {
  /** The status of the page to answer with. Without one the post has succeeded. */
  readonly status: number | undefined
  /** Whether the form is still on the page. */
  readonly isDrawn: boolean
  /** By name, digests of what the form's controls showed before the post was entered. */
  readonly baseline: ReadonlyMap<string, string>
  readonly carried: readonly Carried[]
  readonly passwords: readonly Password[]
}

/** An edit may reveal a field or reset another, so the post is entered until nothing changes. */
const MAX_PASSES = 8

const CHANGED = 'The form has changed since its page was loaded. Check it, and send it again.'
const NO_FILE = 'The file was not sent, because the form lacks enctype="multipart/form-data".'
const UNCONFIRMED = 'The server did not confirm the form, which may not have been sent.'
const LATE = 'The server took too long, and the form may not have been sent.'

/** What a call fails with at the post's deadline. */
export class LateError extends Error {}

/** The path of the outermost list that a field is in. */
const listOf = (name: string): string | undefined => /^(.*?)\.\d+(\.|$)/.exec(name)?.[1]

const fieldsOf = ({ texts }: Carried): Fields =>
  new Map(texts.map(([name, ...values]) => [name, values]))

/** A password or a file has the digest `SECRET`, and is not put in a page. */
const toCarry = (shown: Shown, fields: Fields): Carried => ({
  shown,
  texts: shown.flatMap(([name, digest]) =>
    digest === SECRET ? [] : [[name, ...(fields.get(name) ?? []).map(String)] as const],
  ),
})

export async function play({ stamp, fields }: Post, page: Page): Promise<Played> {
  const baseline = new Map<string, string>()
  const carried = [...stamp.carried]
  const passwords: Password[] = []
  let form: DrawnForm | undefined
  let isLate = false

  const redraw = (): DrawnForm | undefined =>
    (form = page.draw().find(({ state, copy }) => state.id === stamp.id && copy === stamp.copy))
  const stepOf = (): number => form?.state.step ?? 0
  const settle = async (): Promise<void> => {
    if (!isLate) isLate = !(await page.settle())
    redraw()
  }
  const fail = (message: string): void => {
    const { restarts } = form?.state ?? {}
    form?.dispatch({ type: 'failed', error: new Error(message), ...(restarts && { restarts }) })
  }
  const end = (status?: number): Played => {
    const isDrawn = !!form
    return { status, isDrawn, baseline, carried, passwords }
  }

  /** Enters the fields of the step that is drawn. Returns what keeps it from being submitted, if anything does. */
  async function enterStep(shown: Shown, posted: Fields): Promise<string | undefined> {
    const fresh = new Map(
      Array.from(form!.controls, ([name, controls]) => [name, digestOfDrawn(controls)]),
    )
    for (const [name, digest] of fresh) baseline.set(name, digest)
    const seen = new Map(shown)
    // Rows are posted by their index, so they cannot be placed in a list that has changed since.
    const stale = new Set(
      [...seen.keys(), ...fresh.keys()]
        .filter((name) => (seen.get(name) ?? '') !== (fresh.get(name) ?? ''))
        .flatMap((name) => listOf(name) ?? []),
    )
    const isEdited = (name: string): boolean => seen.get(name) !== digestOf(posted.get(name) ?? [])
    // Where only changes are sent, a field that the user left alone keeps another user's newer value.
    const skipsUnedited = form!.options.sends === 'changes' && page.isWhole
    const isDue = (name: string): boolean =>
      seen.has(name) && !stale.has(listOf(name)!) && (!skipsUnedited || isEdited(name))

    for (let pass = 0, before; form && pass < MAX_PASSES && before !== page.getState(); pass++) {
      before = page.getState()
      const drawn: DrawnForm = form
      for (const name of drawn.controls.keys())
        if (isDue(name)) enter(drawn, name, posted.get(name) ?? [])
      if (before !== page.getState()) await settle()
      for (const [path, [{ type }]] of drawn.controls) {
        const text = posted.get(path)?.[0]
        if (type === 'password' && typeof text === 'string')
          passwords.push({ path, text, value: form?.view.field(path).value })
      }
    }
    if (!form || stale.size) return CHANGED
    const isFileless = ([name, [{ type }]]: [string, readonly { type: string }[]]): boolean =>
      type === 'file' && !!posted.get(name)?.[0] && typeof posted.get(name)![0] === 'string'
    return [...form.controls].some(isFileless) ? NO_FILE : undefined
  }

  /** Enters a step and submits it. Returns the status that ends the post, if this does. */
  async function submitStep(shown: Shown, posted: Fields): Promise<number | undefined> {
    const problem = await enterStep(shown, posted)
    if (problem) return (fail(problem), await settle(), redraw(), 409)
    const before = page.getState()
    if (!isLate) {
      page.calls.begin()
      press(form!, posted)
      // The form belongs to another program, such as a root component inside the view.
      if (page.getState() === before) return 409
      await settle()
    }
    const wasSubmitted = page.getState() !== before
    if (isLate) {
      page.calls.giveUp(new LateError(LATE))
      redraw()
    }
    // With no call in flight, a form still waits for a durable write that is to be tried again.
    if (!wasSubmitted || form?.view.submitting) return (fail(isLate ? LATE : UNCONFIRMED), 503)
    if (form?.state.submitted) return isLate ? 503 : 422
    return page.calls.hasFailedWrite() ? 503 : undefined
  }

  if (!redraw()) return end(409)
  const hasSteps = form!.state.step !== undefined
  // The server keeps nothing between posts, so the earlier steps are played again.
  for (let step = stepOf(); ; step++) {
    if (hasSteps && step === stamp.step) carried[step] = toCarry(stamp.shown, fields)
    const status =
      step >= stamp.step
        ? await submitStep(stamp.shown, fields)
        : await submitStep(carried[step].shown, fieldsOf(carried[step]))
    if (status || stepOf() <= step) return end(status)
    if (step < stamp.step) continue
    // After an error in an earlier step, the next one may have been filled in already.
    const next = carried[stepOf()]
    await enterStep(next?.shown ?? [], next ? fieldsOf(next) : new Map())
    return end(200)
  }
}
