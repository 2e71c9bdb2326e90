import * as datePicker from '@zag-js/date-picker'
import { type Children, m } from 'ulmus'
import { widget } from 'ulmus/zag'

const month = (api: datePicker.Api): Children => [
  m(
    '.months',
    api.getViewControlProps(),
    m('button.round', api.getPrevTriggerProps(), '‹'),
    m('strong', api.visibleRangeText.start),
    m('button.round', api.getNextTriggerProps(), '›'),
  ),
  m(
    'table',
    api.getTableProps(),
    m(
      'thead',
      api.getTableHeadProps(),
      m(
        'tr',
        api.weekDays.map((day) => m('th[scope=col]', day.narrow)),
      ),
    ),
    m(
      'tbody',
      api.getTableBodyProps(),
      api.weeks.map((week) =>
        m(
          'tr',
          api.getTableRowProps(),
          week.map((value) =>
            m(
              'td',
              api.getDayTableCellProps({ value }),
              m('.day', api.getDayTableCellTriggerProps({ value }), value.day),
            ),
          ),
        ),
      ),
    ),
  ),
]

/** The state holds the day as text, and the machine gets a date made from it. */
export const dayPicker = (day: string | null, choose: (day: string | null) => void): Children =>
  widget(
    datePicker,
    {
      id: 'day',
      positioning: { placement: 'bottom-end' },
      value: day ? [datePicker.parse(day)] : [],
      onValueChange: ({ value }) => choose(value[0]?.toString() ?? null),
    },
    (api) =>
      m(
        'div',
        api.getRootProps(),
        m('label.name', api.getLabelProps(), 'Planting day'),
        m(
          '.control',
          api.getControlProps(),
          m('input', api.getInputProps()),
          m('button.opens', api.getTriggerProps()),
        ),
        m(
          'div',
          api.getPositionerProps(),
          m('.popover.calendar', api.getContentProps(), month(api)),
        ),
      ),
  )
