import * as combobox from '@zag-js/combobox'
import type { Field } from 'ulmus/form'
import { widget } from 'ulmus/zag'

/** Any name may be typed. Those in the workspace are offered. */
export function viewAssignee({ value, set, errors, errorId }: Field<string>, people: string[]) {
  const items = people.filter((name) => name.toLowerCase().includes(value.toLowerCase()))
  const props: combobox.Props = {
    id: 'assignee',
    // By its name, a post that comes before the script has the field too.
    name: 'assignee',
    collection: combobox.collection({ items }),
    allowCustomValue: true,
    openOnClick: true,
    invalid: errors.length > 0,
    // The dialog would cut off a list that scrolls with it.
    positioning: { strategy: 'fixed', sameWidth: true },
    inputValue: value,
    onInputValueChange: ({ inputValue }) => set(inputValue),
  }
  return widget(combobox, props, (api) => (
    <div {...api.getRootProps()}>
      <label {...api.getLabelProps()}>Assignee</label>
      <div {...api.getControlProps()}>
        <input {...api.getInputProps()} aria-describedby={errors.length ? errorId : undefined} />
      </div>
      <div {...api.getPositionerProps()}>
        <div {...api.getContentProps()}>
          {items.map((item) => (
            <div key={item} {...api.getItemProps({ item })}>
              {item}
            </div>
          ))}
        </div>
      </div>
    </div>
  ))
}
