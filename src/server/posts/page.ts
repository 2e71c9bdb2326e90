// What a page needs for its forms to be posted: a stamp in each, and a guard against a second send.
import { escapeHtml } from '../escape'
import { digestOfDrawn, type Drawn, type DrawnForm } from './drawn'
import { SECRET, type Stamp, STAMP } from './stamp'
import type { Played } from './submit'

/** The form that a page answers, and what its post has left. */
export type Answered = Pick<Stamp, 'id'> & Pick<Played, 'baseline' | 'carried'>

/**
 * A page may hydrate while the post of one of its forms is on its way. If the user presses again, the
 * script would send the form a second time. So this keeps the event from it, and the browser repeats
 * the post, with the stamp that hydration has removed. A field's name can hide a form's own members.
 */
export const REPOST_SCRIPT = `<script>{const s=new WeakMap,{append:a,querySelector:q}=Element.prototype;addEventListener("submit",e=>{const f=e.target,o=s.get(f);o?(e.stopImmediatePropagation(),a.call(f,o)):s.set(f,q.call(f,"[name=${STAMP}]"))},!0)}</script>`

function stampOf({ state, copy, controls }: DrawnForm, token: string, last?: Answered): Stamp {
  const { id, step = 0 } = state
  const answered = last?.id === id ? last : undefined
  const shown = Array.from(controls, ([name, own]) => {
    const digest = digestOfDrawn(own)
    const isOwn = !answered || digest === SECRET
    return [name, isOwn ? digest : (answered.baseline.get(name) ?? '')] as const
  })
  return { token, id, copy, shown, step, carried: answered?.carried ?? [] }
}

export function withStamps({ html, forms }: Drawn, token: string, answered?: Answered): string {
  const marked = new Map(forms.map((form) => [form.mark, form]))
  return html.replace(/<!--[\w-]+ \d+-->/g, (comment) => {
    const form = marked.get(comment)
    if (!form) return comment.includes(token) ? '' : comment
    const value = escapeHtml(JSON.stringify(stampOf(form, token, answered)))
    return `<input type="hidden" name="${STAMP}" value="${value}">`
  })
}
