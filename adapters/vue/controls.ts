import type * as Vue from 'vue'
import { adaptingAttrs, type ControlAttrs, withoutFileName } from '../core/controls'

/** Vue's `v-bind` would join a list into one text, so the options are selected after each patch. */
function withSelection(attrs: ControlAttrs): ControlAttrs {
  const { value, ...rest } = attrs
  if (!Array.isArray(value)) return attrs
  const select = ({ el }: Vue.VNode): void => {
    const control = el as Partial<HTMLSelectElement>
    if (control.options)
      for (const option of control.options)
        option.selected = value.some((one) => String(one) === option.value)
    else if (!value.length) control.value = ''
  }
  return { ...rest, onVnodeMounted: select, onVnodeUpdated: select }
}

export const forVue = /* @__PURE__ */ adaptingAttrs((attrs) =>
  withSelection(withoutFileName(attrs)),
)
