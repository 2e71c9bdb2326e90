export { boundary } from '../adapters/boundary'
export { createElmishRootComponent, type RootComponent } from '../adapters/bundled'
export type { ElmishAttrs } from '../adapters/root-program'
export { Effect } from '../effects/promise'
export { child, type Child, type ChildAction } from './program/parts/embed/child'
export { compose } from './program/parts/compose'
export type { Composed } from './program/parts/types/compose-types'
export type { Needs } from './program/parts/part'
export type {
  AnyAction,
  Dispatch,
  EffectContext,
  Key,
  Progress,
  WithContext,
} from './program/effect'
export type {
  ActionOf,
  ErrorContext,
  Next,
  Program,
  ProgramConfig,
  RunProgram,
  StateOf,
  Store,
} from './program/program'
export { runProgram } from './program/store'
export { Sub } from './program/subscription'
export { bind } from './view/vnode/bind'
export { createElement } from './view/vnode/create-element'
export { memo } from './view/patch/component'
export { each } from './view/patch/lists/each'
export type { ElementAttrs, ViewEvent } from './view/vnode/element-types'
export { hydrate } from './view/hydrate'
export { m } from './view/vnode/hyperscript'
export { mount, render } from './view/render'
export { flush, redraw } from './view/schedule'
export type { Children, Component, FunctionComponent, HookVnode, Vnode } from './view/vnode/types'
