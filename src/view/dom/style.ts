import { type Attributes, read } from '../vnode/vnode'

function setRule(style: CSSStyleDeclaration, name: string, value: unknown): void {
  let text = `${value}`
  let priority
  // The priority is an argument of its own. As a part of the value, it makes that invalid.
  if (text.includes('!')) [text, priority] = text.split(/!\s*(important)\s*$/i)
  // Any other name is a member of the style, and that is the quicker way to set it.
  if (name[0] === '-') style.setProperty(name, text, priority)
  else if (priority) style.setProperty(name.replace(/[A-Z]|^webkit/g, '-$&'), text, priority)
  else (style as unknown as Record<string, unknown>)[name] = text
}

export function setStyle(element: HTMLElement, value: unknown, old: unknown): void {
  if (!value) return element.removeAttribute('style')
  const { style } = element
  if (typeof value !== 'object') return void (style.cssText = value as string)
  const rules = value as Attributes
  const before = typeof old === 'object' ? (old as Attributes) : undefined
  if (old && !before) style.cssText = ''

  // Clearing or setting `margin` also changes `marginTop`, so what follows a change is set again.
  let changed = false
  for (const name in before) {
    const rule = read(rules, name)
    if (!rule && rule !== before[name]) {
      changed = true
      setRule(style, name, '')
    }
  }
  for (const name in rules) {
    const rule = rules[name]
    changed ||= rule !== read(before, name)
    if (changed && (rule || rule === 0)) setRule(style, name, rule)
  }
}
