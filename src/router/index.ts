export type { Departure } from './history'
export { createRouter, type RouteOf, type Router, type Visit } from './router'
export type { Route, Table as Routes, Target } from './table'
