// With no DOM, nothing on the page lasts from one snapshot to the next. So what the user has opened
// or closed is kept here, and is written into each new snapshot.
import { rivalsOf } from './disclosure'
import { firstChild, rawText, type Snapshot, type Tag } from './tags'

interface Choice {
  /** For a popover that is open, its `shown`. For a `details`, whether it is open. */
  readonly state: number | boolean
  /** Whether the view asked for it to be open at that time. */
  readonly given: boolean
}

export interface OpenState {
  /** Takes effect in the next snapshot. The tag is one of the last snapshot's. */
  readonly set: (tag: Tag, opens: boolean) => void
  readonly applyTo: (snapshot: Snapshot) => void
  readonly isEmpty: () => boolean
}

const placeOf = (tag: Tag | undefined): string =>
  tag ? `${placeOf(tag.parent)} ${tag.name}#${tag.attrs.id ?? ''}#${tag.attrs.key ?? ''}` : ''

/** The same element in a later snapshot: by its place, or by its summary if others have come or gone. */
export function counterpartOf(tag: Tag, before: Snapshot, after: Snapshot): Tag | undefined {
  const place = placeOf(tag)
  const [old, now] = [before, after].map(({ tags }) =>
    tags.filter((one) => one.name === tag.name && placeOf(one) === place),
  )
  if (old.length === now.length) return now[old.indexOf(tag)]
  const titleOf = (one: Tag): string => rawText(firstChild(one, 'summary') ?? one)
  const isAlike = (one: Tag): boolean => titleOf(one) === titleOf(tag)
  return now.filter(isAlike)[old.filter(isAlike).indexOf(tag)]
}

export function createOpenState(): OpenState {
  let choices = new Map<Tag, Choice>()
  let last: Snapshot | undefined
  let shown = 0

  function set(tag: Tag, opens: boolean): void {
    const given = choices.get(tag)?.given ?? !!tag.attrs.open
    choices.set(tag, { state: opens && (tag.name === 'details' || ++shown), given })
  }

  /** Of a group that the view opens, a `details` that was closed before wins, and else the first. */
  function closeRivals(snapshot: Snapshot): void {
    const named = snapshot.tags.filter(({ name, attrs }) => name === 'details' && attrs.name)
    const wasOpen = (tag: Tag): number =>
      +!!(last && counterpartOf(tag, snapshot, last)?.attrs.open)
    for (const details of named.sort((a, b) => wasOpen(a) - wasOpen(b))) {
      for (const rival of details.attrs.open ? rivalsOf(details, snapshot) : []) {
        set(rival, false)
        rival.attrs.open = false
      }
    }
  }

  return {
    set,
    isEmpty: () => !choices.size,
    applyTo(snapshot) {
      const earlier = choices
      choices = new Map()
      for (const [old, choice] of earlier) {
        const tag = counterpartOf(old, last!, snapshot)
        if (!tag) continue
        const { attrs } = tag
        if (tag.name === 'details') {
          // As in the renderer, the view wins if it hears of the toggle, or has changed its mind.
          if ((attrs.ontoggle && attrs.open != null) || !!attrs.open !== choice.given) continue
          attrs.open = choice.state
        } else if (choice.state) tag.shown = +choice.state
        else continue
        choices.set(tag, choice)
      }
      closeRivals(snapshot)
      last = snapshot
    },
  }
}
