import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { controlsOf } from '../../../src/testing/program/screen/controls'

beforeEach(() => {
  for (const name of ['log', 'warn'] as const) vi.spyOn(console, name).mockImplementation(() => {})
})

/** A program whose state is its actions. */
const showing = (view, browser = {}): any => ({
  init: () => [{ heard: [] }, []],
  update: ({ heard }, action) => [{ heard: [...heard, action] }, []],
  view: ({ heard, dispatch }) =>
    view((name) => <button onclick={() => dispatch(name)}>{name}</button>, heard, dispatch),
  browser,
})

const usable = (app): string =>
  controlsOf(app.page.snapshot)
    .map(({ name }) => name)
    .join(' ')

const storyOf = (search): Promise<string[]> =>
  search.catch(({ message }) => message.match(/(?<=await app\.).*/g))

const nested = (button) => [
  <button popovertarget="menu">Menu</button>,
  <div id="menu" popover="auto">
    <details>
      <summary>More</summary>
      {button('Delete')}
    </details>
  </div>,
]

describe.each([true, false])('with dom: %s', (dom) => {
  const start = (view) => testProgram<any, any>(showing(view, { dom }))

  test('only the first summary of a closed details can be used, and each level opens by its own', async () => {
    const app = start((button) => (
      <details>
        <summary>Outer</summary>
        <summary>{button('Second')}</summary>
        <details>
          <summary>Inner</summary>
          {button('Deep')}
        </details>
      </details>
    ))
    await expect(app.click('button', 'Deep')).rejects.toThrow('is in a closed details or popover')
    expect(usable(app)).toBe('Outer')
    await app.click('summary', 'Outer')
    expect(usable(app)).toBe('Outer Second Inner')
    await app.press('Inner', 'Space')
    await app.click('button', 'Deep')
    expect([app.state.heard, usable(app)]).toEqual([['Deep'], 'Outer Second Inner Deep'])
    await app.press('Outer', 'Enter')
    expect(usable(app)).toBe('Outer')
  })

  test('a details with no summary opens by the one that the browser draws', async () => {
    const app = start((button) => <details>{button('In')}</details>)
    await app.click('summary', 'Details')
    await app.click('button', 'In')
    expect(usable(app)).toBe('Details In')
  })

  test('one details of a group is open, whether the user or the view opens it', async () => {
    const app = start((button, heard) =>
      ['A', 'B', 'C'].map((name) => (
        <details name="group" open={name === 'C' && heard.length > 0}>
          <summary>{name}</summary>
          {button(`in${name}`)}
        </details>
      )),
    )
    await app.click('summary', 'A')
    await app.click('summary', 'B')
    expect(usable(app)).toBe('A B inB C')
    await app.click('button', 'inB')
    expect(usable(app)).toBe('A B C inC')
  })

  test('a details stays open while rows come before it, and is closed when it is drawn anew', async () => {
    const app = start((button, heard) => [
      button('Next'),
      <div>
        {[['B'], ['A', 'B'], [], ['B']][heard.length].map((name) => (
          <details key={name}>
            <summary>{name}</summary>
            {button(`in${name}`)}
          </details>
        ))}
      </div>,
    ])
    await app.click('summary', 'B')
    await app.click('button', 'Next')
    expect(usable(app)).toBe('Next A B inB')
    await app.click('button', 'Next')
    await app.click('button', 'Next')
    expect(usable(app)).toBe('Next B')
  })

  test('a button in a summary, or a prevented click, opens nothing', async () => {
    const app = start((button) => (
      <details>
        <summary aria-label="More" onclick={(event) => event.preventDefault()} />
        {button('In')}
      </details>
    ))
    await app.click('summary', 'More')
    expect(usable(app)).toBe('More')
    const other = start((button) => (
      <details>
        <summary aria-label="More">{button('Act')}</summary>
        {button('In')}
      </details>
    ))
    await other.click('button', 'Act')
    expect(usable(other)).toBe('More Act')
  })

  test('a popover opens by its button, and closes by that, Escape, or a click outside', async () => {
    const app = start((button) => [nested(button), button('Outside')])
    for (const close of [
      () => app.click('button', 'Menu'),
      () => app.press('More', 'Escape'),
      () => app.click('button', 'Outside'),
    ]) {
      expect(usable(app)).toBe('Menu Outside')
      await app.click('button', 'Menu')
      expect(usable(app)).toBe('Menu More Outside')
      await close()
    }
    expect(usable(app)).toBe('Menu Outside')
  })

  test('a label passes a click on to its control', async () => {
    const app = start((_, __, dispatch) => [
      <label for="box" onclick={() => dispatch('label')}>
        Agree
      </label>,
      <input id="box" type="checkbox" onchange={() => dispatch('change')} />,
    ])
    await app.click('label', 'Agree')
    expect(app.state.heard).toEqual(['label', 'change'])
  })

  test.for([{}, { checks: 'all' }, { exhaustive: true }])(
    'explore with %j opens its way in',
    async (options) => {
      const invariant = ({ heard }) => !heard.length
      const search = explore(showing(nested, { dom }), {
        seed: 1,
        invariant,
        ...(options as object),
      })
      expect(await storyOf(search)).toEqual([
        "click('button', 'Menu')",
        "click('summary', 'More')",
        "click('button', 'Delete')",
      ])
    },
  )
})

test('explore goes on a DOM to get into a popover that a script opens', async () => {
  const open = ({ target }) => target.nextElementSibling.showPopover()
  const view = (button) => [
    <button onclick={open}>Open</button>,
    <div popover="manual">{button('In')}</div>,
  ]
  const search = explore(showing(view), { seed: 1, invariant: ({ heard }) => !heard.length })
  expect(await storyOf(search)).toEqual(["click('button', 'Open')", "click('button', 'In')"])
})
