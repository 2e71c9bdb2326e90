import { bind } from 'ulmus'

export const viewFilter = (label: string, text: string, change: (text: string) => void) => (
  <input type="search" aria-label={label} placeholder={label} {...bind.text(text, change)} />
)
