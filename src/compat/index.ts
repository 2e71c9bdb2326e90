import { FRAGMENT } from '../view/vnode/hyperscript'
import { censor } from './attrs'
import { fragment, hyperscript, trust } from './hyperscript'
import { mount, redraw, render } from './mounting'
import { jsonp, prop, withAttr } from './older'
import { request } from './request'
import { route } from './route'
import type { Hyperscript } from './types'
import { buildPathname, buildQueryString, parsePathname, parseQueryString } from './urls'
import { domFor } from './vnode'

/** Mithril 2's `m`, on Ulmus's renderer. */
const m = /* @__PURE__ */ Object.assign(hyperscript as unknown as Hyperscript, {
  m: hyperscript as unknown as Hyperscript,
  Fragment: FRAGMENT,
  fragment,
  trust,
  censor,
  domFor,
  render,
  mount,
  redraw,
  route,
  request,
  jsonp,
  buildQueryString,
  parseQueryString,
  buildPathname,
  parsePathname,
  prop,
  withAttr,
})

export default m

// Bundlers let an app import Mithril's members by name.
export {
  buildPathname,
  buildQueryString,
  censor,
  domFor,
  fragment,
  jsonp,
  m,
  mount,
  parsePathname,
  parseQueryString,
  prop,
  redraw,
  render,
  request,
  route,
  trust,
  withAttr,
}
export type { Children, Component, Vnode } from './types'
