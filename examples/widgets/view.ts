import * as dialog from '@zag-js/dialog'
import * as tabs from '@zag-js/tabs'
import * as tooltip from '@zag-js/tooltip'
import { type Children, type ElmishAttrs, m } from 'ulmus'
import { portal, widget } from 'ulmus/zag'
import { sizeMenu, treeBox } from './choices'
import { dayPicker } from './day-picker'
import { type Action, type State, summaryOf } from './program'

type Props = ElmishAttrs<State, Action>

const hint = (): Children =>
  widget(tooltip, { id: 'hint', openDelay: 200 }, (api) => [
    m('button.round', { ...api.getTriggerProps(), 'aria-label': 'About planting' }, '?'),
    m(
      'div',
      api.getPositionerProps(),
      m('.tip', api.getContentProps(), 'Trees root best from November to March.'),
    ),
  ])

const confirmation = ({ dispatch, ...state }: Props): Children =>
  widget(
    dialog,
    {
      id: 'confirm',
      open: state.confirming,
      onOpenChange: ({ open }) => dispatch({ type: 'changed', to: { confirming: open } }),
    },
    (api) => [
      m('button.primary', api.getTriggerProps(), 'Review order'),
      portal(
        m('.backdrop', api.getBackdropProps()),
        m(
          '.centered',
          api.getPositionerProps(),
          m(
            '.card.dialog',
            api.getContentProps(),
            m('h2', api.getTitleProps(), 'Plant this tree?'),
            m('p.muted', api.getDescriptionProps(), summaryOf(state)),
            m(
              '.row',
              m('button', api.getCloseTriggerProps(), 'Not yet'),
              m('button.primary', { onclick: () => dispatch({ type: 'ordered' }) }, 'Plant it'),
            ),
          ),
        ),
      ),
    ],
  )

function orderForm(props: Props): Children {
  const change = (to: Partial<State>): void => props.dispatch({ type: 'changed', to })
  return m(
    '.fields',
    treeBox(props, change),
    sizeMenu(props.size, (size) => change({ size })),
    dayPicker(props.day, (day) => change({ day })),
    m('p.muted[role=status]', summaryOf(props)),
    m('.row', confirmation(props), hint()),
  )
}

const orderList = ({ orders }: State): Children =>
  orders.length
    ? m(
        'ol',
        orders.map((order) => m('li', order)),
      )
    : m('p.muted', 'Nothing is planted yet.')

export const view = (props: Props): Children =>
  widget(
    tabs,
    {
      id: 'nursery',
      value: props.tab,
      onValueChange: ({ value }) => props.dispatch({ type: 'changed', to: { tab: value } }),
    },
    (api) =>
      m(
        '.card',
        api.getRootProps(),
        m(
          '.tabs',
          api.getListProps(),
          m('button', api.getTriggerProps({ value: 'order' }), 'New order'),
          m(
            'button',
            api.getTriggerProps({ value: 'planted' }),
            `Planted (${props.orders.length})`,
          ),
        ),
        m('div', api.getContentProps({ value: 'order' }), orderForm(props)),
        m('div', api.getContentProps({ value: 'planted' }), orderList(props)),
      ),
  )
