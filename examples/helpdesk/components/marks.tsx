/** @jsxImportSource react */
import { capitalized } from '../messages'
import type { Priority, Status } from '../model'

export const Mark = ({ of }: { of: Status | Priority }) => (
  <span className="mark" data-of={of}>
    {capitalized(of)}
  </span>
)

export const Brand = () => (
  <span className="brand">
    <svg viewBox="0 0 24 24" aria-hidden="true">
      <circle cx="12" cy="12" r="9" />
      <circle cx="12" cy="12" r="4" />
      <path d="M5.6 5.6l3.6 3.6M18.4 5.6l-3.6 3.6M5.6 18.4l3.6-3.6M18.4 18.4l-3.6-3.6" />
    </svg>
    Help desk
  </span>
)

export const optionsOf = <Value extends string>(values: readonly Value[]) =>
  values.map((value) => ({ value, label: capitalized(value) }))
