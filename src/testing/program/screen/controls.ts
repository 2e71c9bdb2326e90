import { defaultButtonOf, isButton, isChoice, isField, typeOf } from './fields'
import { nameOf, shortNameOf } from './names'
import { isFolded, isReachable, isSummary, lacksSummary } from './reach'
import { closest, type Snapshot, type Tag, tagsWithin } from './tags'

/** Something on the page that a person can use now. A place is any other element with a role. */
export interface Control {
  readonly kind: 'click' | 'field' | 'form' | 'place'
  /** Such as `link`, `button`, `checkbox` or `textbox`. */
  readonly role: string
  /** What a story calls it, which is nearly always its accessible name. */
  readonly name: string
  readonly accessibleName: string
  /** How many of its kind, role and name come before it. */
  readonly index: number
  readonly tag: Tag
}

/** The roles that are clicked, whether the handler is on the element or above it. */
const CLICKED =
  /^(button|link|checkbox|radio|switch|tab|option|combobox|treeitem|menuitem(checkbox|radio)?)$/

const NAMED_BY_CONTENT = /^(heading|cell|row|columnheader|gridcell|listitem|tooltip|generic)$/

const FIELD_ROLES: Readonly<Record<string, string>> = {
  'select-one': 'combobox',
  'select-multiple': 'listbox',
  search: 'searchbox',
  number: 'spinbutton',
  range: 'slider',
}

const PLACE_ROLES: Readonly<Record<string, string>> = {
  section: 'region',
  article: 'article',
  aside: 'complementary',
  main: 'main',
  nav: 'navigation',
  dialog: 'dialog',
  fieldset: 'group',
  ul: 'list',
  ol: 'list',
  li: 'listitem',
  table: 'table',
  tr: 'row',
  td: 'cell',
  img: 'img',
}

export const isDraggable = ({ attrs }: Tag): boolean => `${attrs.draggable}` === 'true'

/**
 * A component library draws a frame around a field or a select. The frame's handler only passes on
 * the focus, and the control inside does the work.
 */
export const isFieldFrame = (tag: Tag): boolean =>
  /^(div|span|label)$/.test(tag.name) &&
  !tag.attrs.role &&
  tagsWithin(tag).some(
    (inner) =>
      inner.attrs.role === 'combobox' ||
      (isField(inner) && !isChoice(inner) && typeOf(inner) !== 'hidden'),
  )

const givenRole = ({ attrs: { role } }: Tag): string | undefined =>
  role ? `${role}`.trim().split(' ')[0] : undefined

type Role = readonly [Control['kind'], string] | undefined

function roleOf(tag: Tag): Role {
  const { name, attrs } = tag
  if (name === 'form') return ['form', 'form']
  const given = givenRole(tag)
  if (isButton(tag)) return ['click', given ?? 'button']
  if (isField(tag)) {
    const type = typeOf(tag)
    if (isChoice(tag)) return ['click', given ?? type]
    // A library's select is often a read-only input that opens a list when it is clicked.
    if (
      attrs.readonly &&
      name === 'input' &&
      (given === 'combobox' || attrs['aria-haspopup'] === 'listbox')
    )
      return ['click', 'combobox']
    if (type === 'hidden' || (attrs.readonly && name !== 'select')) return
    return ['field', given ?? (attrs.list ? 'combobox' : (FIELD_ROLES[type] ?? 'textbox'))]
  }
  if (name === 'a' && attrs.href != null) return ['click', given ?? 'link']
  if (lacksSummary(tag)) return ['click', 'summary']
  if (attrs.onclick || isSummary(tag) || (given && CLICKED.test(given)))
    return ['click', given ?? name]
}

function placeOf(tag: Tag): Role {
  if (isField(tag) && typeOf(tag) !== 'hidden' && tag.attrs.readonly) return ['place', 'textbox']
  const role = givenRole(tag) ?? (/^h\d$/.test(tag.name) ? 'heading' : PLACE_ROLES[tag.name])
  if (role ?? (isDraggable(tag) || tag.attrs.ondrop || tag.attrs.tabindex != null))
    return ['place', role ?? 'generic']
}

function formName(form: Tag, snapshot: Snapshot): string {
  const button = defaultButtonOf(form, snapshot)
  return button ? nameOf(button, snapshot, true) : `${form.attrs.name ?? ''}`
}

function collect(
  snapshot: Snapshot,
  classify: (tag: Tag) => Role,
  isWanted = (tag: Tag): boolean => isReachable(tag, snapshot),
): Control[] {
  const counts = new Map<string, number>()
  const controls: Control[] = []
  for (const tag of snapshot.tags) {
    const found = classify(tag)
    if (!found || !isWanted(tag)) continue
    const [kind, role] = found
    const isByContent = kind === 'click' || (kind === 'place' && NAMED_BY_CONTENT.test(role))
    const accessibleName = lacksSummary(tag) ? 'Details' : nameOf(tag, snapshot, isByContent)
    const name =
      kind === 'form'
        ? accessibleName || formName(tag, snapshot)
        : (isByContent && !lacksSummary(tag)) || kind === 'field'
          ? shortNameOf(tag, snapshot, accessibleName)
          : accessibleName
    const id = `${kind === 'field' ? kind : role} ${name}`
    const index = counts.get(id) ?? 0
    counts.set(id, index + 1)
    controls.push({ kind, role, name, accessibleName, index, tag })
  }
  return controls
}

const known = /* @__PURE__ */ new WeakMap<Snapshot, Control[]>()

/** The links, buttons, fields and forms that are on the page and enabled, in its order. */
export function controlsOf(snapshot: Snapshot): Control[] {
  if (!known.has(snapshot)) known.set(snapshot, collect(snapshot, roleOf))
  return known.get(snapshot)!
}

/** The controls in a closed `details` or popover. */
export const foldedControlsOf = (snapshot: Snapshot): Control[] =>
  collect(snapshot, roleOf, (tag) => !!closest(tag, isFolded))

/** The regions, lists, dialogs and the like, which take a drop or a key. */
export const placesOf = (snapshot: Snapshot): Control[] => collect(snapshot, placeOf)

export const needsDom = (handler: unknown): boolean => !!handler && 'needsDom' in Object(handler)

/** Whether the control belongs to a Zag widget, and there is no DOM to run that. */
export const isWidget = ({ kind, tag: { attrs, element } }: Control): boolean =>
  !element && needsDom(kind === 'click' ? attrs.onclick : attrs.oninput)
