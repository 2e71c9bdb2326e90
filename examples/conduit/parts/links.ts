import { type Children, m } from 'ulmus'
import { base, router, type Target } from '../routes'

export const link = (classes: string, target: Target, ...children: Children[]): Children =>
  m(`a${classes}`, { href: router.href(target) }, children)

export function tab(target: Target, active: boolean, ...children: Children[]): Children {
  const attrs = { class: active && 'active', 'aria-current': active ? 'page' : undefined } as const
  return m('li.nav-item', m('a.nav-link', { ...router.link(target), ...attrs }, children))
}

export const icon = (name: string): Children => m('i[aria-hidden=true]', { class: `ion-${name}` })

export const avatar = (classes: string, { image }: { image: string | null }, alt = ''): Children =>
  m(`img${classes}`, { src: image || `${base}/default-avatar.svg`, alt })
