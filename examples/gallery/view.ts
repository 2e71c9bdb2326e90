import { type Children, type ElmishAttrs, m, memo } from 'ulmus'
import { type Example, EXAMPLES } from './catalog'
import { highlight } from './highlight'
import { type Action, router, type State } from './program'
import { filesOf } from './sources'

type Props = ElmishAttrs<State, Action>

const Code = memo(({ file, text }: { file: string; text: string }) =>
  m(
    'code',
    highlight(file, text).map(({ kind, text }) => (kind ? m('span', { class: kind }, text) : text)),
  ),
)

/** An open panel adds a style sheet that sets one of these properties. The app then needs more room. */
function watchPanel(frame: HTMLIFrameElement): void {
  const page = frame.contentDocument
  if (!page) return
  const look = (): void => {
    const style = getComputedStyle(page.documentElement)
    const sizes = ['right', 'bottom'].map((edge) => style.getPropertyValue(`--ulmus-dock-${edge}`))
    frame.toggleAttribute('data-has-panel', sizes.some(Boolean))
  }
  new MutationObserver(look).observe(page.head, { childList: true })
  look()
}

function viewLive({ name, title, url = `/${name}/` }: Example): Children {
  return m(
    'section.pane.live',
    m('.bar', m('h2', 'Live'), m('a', { href: url }, 'Open by itself')),
    // A new frame for each example, because a change of `src` would add to the history.
    m('iframe', {
      key: name,
      src: url,
      title: `${title}, running`,
      onload: (event) => watchPanel(event.currentTarget),
    }),
  )
}

function viewSource(example: Example, { file, source, dispatch }: Props): Children {
  const tab = (name: string): Children =>
    m(
      'button',
      { 'aria-pressed': name === file, onclick: () => dispatch({ type: 'picked', file: name }) },
      name,
    )
  return m(
    'section.pane.source',
    m('.bar', m('h2', 'Source'), m('span.muted', `examples/${example.name}`)),
    m('.files[role=group][aria-label=Files]', { key: example }, filesOf(example).map(tab)),
    m(
      'pre[role=region][tabindex=0]',
      {
        key: `${example.name}/${file}`,
        'aria-label': file,
        'aria-busy': source.status === 'loading',
      },
      source.status === 'ready' && m(Code, { file, text: source.text }),
      source.status === 'failed' &&
        m(
          'span.error[role=alert]',
          'This file did not load. Check the server, and reload the page.',
        ),
    ),
  )
}

function viewMenu(current: Example | null): Children {
  const link = ({ name, title }: Example): Children =>
    m(
      'a',
      {
        href: router.href({ name: 'example', params: { name } }),
        'aria-current': name === current?.name ? 'page' : undefined,
      },
      title,
    )
  return m(
    'header',
    m('p.brand', m('strong', 'Ulmus'), m('span.muted', 'The Elm architecture for TypeScript')),
    m('nav[aria-label=Examples]', EXAMPLES.map(link)),
  )
}

export function Gallery(props: Props): Children {
  const { example } = props
  return [
    viewMenu(example),
    m(
      'main',
      m('h1', example?.title ?? 'Not found'),
      m(
        'p.muted',
        example?.summary ?? 'There is no example at this address. Pick one from the list.',
      ),
      example && m('.panes', viewLive(example), viewSource(example, props)),
    ),
  ]
}
