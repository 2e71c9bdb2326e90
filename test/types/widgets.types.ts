import * as dialog from '@zag-js/dialog'
import * as tabs from '@zag-js/tabs'
import { Effect, m } from 'ulmus'
import { scrollToKey, windowed } from 'ulmus/virtual'
import { portal, widget } from 'ulmus/zag'

widget(dialog, { id: 'a', onOpenChange: ({ open }) => open satisfies boolean }, (api, service) =>
  portal(m('button', api.getTriggerProps(), api.open satisfies boolean, service.scope.id)),
)
// @ts-expect-error The id is required.
widget(dialog, { open: true }, () => null)
// @ts-expect-error A prop has the machine's type.
widget(dialog, { id: 'a', open: 'yes' }, () => null)
// @ts-expect-error This is another machine's prop.
widget(tabs, { id: 'a', open: true }, () => null)
// @ts-expect-error This is another machine's API.
widget(tabs, { id: 'a' }, (api) => api.open)
// @ts-expect-error A tab needs its value.
widget(tabs, { id: 'a' }, (api) => m('button', api.getTriggerProps()))

const trees = [{ id: 1, name: 'Elm' }]
type Tree = (typeof trees)[number]
const idOf = (tree: Tree) => tree.id
const itself = (tree: Tree) => tree

windowed(trees, idOf, (tree) => tree.name, { estimate: 40, dependsOn: (tree) => tree.id > 1 })
// @ts-expect-error The estimate is required.
windowed(trees, idOf, () => null, {})
// @ts-expect-error An object is no key.
windowed(trees, itself, () => null, { estimate: 40 })
// @ts-expect-error The view gets the item's type.
windowed(trees, idOf, (tree) => tree.age, { estimate: 40 })

Effect.from({ promise: scrollToKey, input: { list: 'trees', key: 1, align: 'center' } })
// @ts-expect-error There is no such alignment.
void scrollToKey({ list: 'trees', key: 1, align: 'top' })
