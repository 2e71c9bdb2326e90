import type { EffectContext } from 'ulmus'
import { resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import type { Tree } from './api'

const getNames = (_: void, call: EffectContext) =>
  request<string[]>({ url: '/server/api/trees.json' }, call)

const getTree = (name: string, call: EffectContext) =>
  request<Tree>({ url: '/server/api/trees/:name.json', params: { name } }, call)

export const names = resource('names', getNames)
export const tree = resource('tree', getTree)
