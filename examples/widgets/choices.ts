import * as combobox from '@zag-js/combobox'
import * as menu from '@zag-js/menu'
import { type Children, m } from 'ulmus'
import { widget } from 'ulmus/zag'
import { SIZES, type State, TREES } from './program'

export function treeBox({ tree, filter }: State, change: (to: Partial<State>) => void): Children {
  const items = TREES.filter((name) => name.toLowerCase().includes((filter ?? '').toLowerCase()))
  return widget(
    combobox,
    {
      id: 'tree',
      placeholder: 'Search nine species',
      collection: combobox.collection({ items }),
      value: tree ? [tree] : [],
      // The text follows the state too, so that each step of the history shows what it showed then.
      inputValue: filter ?? tree ?? '',
      onValueChange: ({ value }) => change({ tree: value[0] ?? null }),
      onInputValueChange: ({ inputValue, reason }) =>
        change({ filter: reason === 'input-change' ? inputValue : null }),
    },
    (api) =>
      m(
        'div',
        api.getRootProps(),
        m('label.name', api.getLabelProps(), 'Tree'),
        m(
          '.control',
          api.getControlProps(),
          m('input', api.getInputProps()),
          m('button.opens', api.getTriggerProps()),
        ),
        m(
          'div',
          api.getPositionerProps(),
          m(
            '.popover',
            api.getContentProps(),
            items.map((item) => m('.item', { key: item, ...api.getItemProps({ item }) }, item)),
            !items.length && m('.item.muted[role=option][aria-disabled=true]', 'No such tree'),
          ),
        ),
      ),
  )
}

export const sizeMenu = (size: string, choose: (size: string) => void): Children =>
  widget(menu, { id: 'size', positioning: { sameWidth: true } }, (api) =>
    m(
      'div',
      m('span.name[aria-hidden=true]', 'Size'),
      m('button.opens.wide', { ...api.getTriggerProps(), 'aria-label': `Size: ${size}` }, size),
      m(
        'div',
        api.getPositionerProps(),
        m(
          '.popover',
          api.getContentProps(),
          SIZES.map((value) =>
            m(
              '.item',
              api.getOptionItemProps({
                type: 'radio',
                value,
                checked: value === size,
                onCheckedChange: () => choose(value),
              }),
              value,
            ),
          ),
        ),
      ),
    ),
  )
