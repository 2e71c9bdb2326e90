import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { runProgram } from 'ulmus'
import { insertReporter } from 'ulmus/report'
import { afterEach, expect, test, vi } from 'vitest'
import { useWorkspace } from '../support/cli'
import { feed, program } from './shop/src/program'

const workspace = useWorkspace()
const LONG = { tags: 'long', timeout: 180_000 }
afterEach(() => vi.unstubAllGlobals())

const typing = (count: number) =>
  Array.from({ length: count }, (_, at) => ({ type: 'typed', text: `${at}` }))
const added = (name: string, more = {}) => ({ type: 'added', item: { name, price: 5, ...more } })

/** The report of a visit. A function among its steps is called. */
function reportOf(steps: unknown[], options = {}): Promise<string> {
  return new Promise((resolve) => {
    const reporter = insertReporter({ onReport: ({ history }) => resolve(history), ...options })
    const view = (state) => void program.view(state)
    const store: any = reporter(runProgram as any)({ ...program, view, onError() {} } as any)
    for (const step of steps)
      void (typeof step === 'function' ? step(reporter) : store.dispatch(step))
  })
}

const EVIL = `'); globalThis.hacked = true; ('\\\n\u2028*/ \${process.exit(3)} </script> \u001b[2J // @vitest-${'environment'} evil`
const untagged = [
  added('Ash', { tags: [] }),
  ...typing(400),
  added('Elm'),
  ...typing(100),
  added('Oak'),
  { type: 'tagged', name: 'Elm' },
]

test(
  'each kind of crash becomes a short test, which fails until its bug is fixed',
  LONG,
  async () => {
    const shop = workspace.copy('test/report/shop', 'kinds')
    vi.stubGlobal('fetch', async () => Response.json({}))
    const odd = {
      when: new Date(0),
      seen: new Map([[EVIL, new Set([1n, NaN, undefined])]]),
      [EVIL]: new Error(EVIL),
      ['__proto__']: { $x: 1 },
    }
    const reports = {
      update: await reportOf(untagged),
      view: await reportOf([
        ...typing(400),
        { type: 'orderPlaced' },
        ...typing(200),
        { type: 'went', page: 'checkout' },
      ]),
      reply: await reportOf([
        ...typing(500),
        { type: 'currencyChosen', currency: 'eur' },
        ...typing(40),
      ]),
      push: await reportOf([...typing(500), () => feed.emit('<html>')]),
      text: await reportOf([added(EVIL, odd), { type: 'tagged', name: EVIL }]),
    }
    const notes: Record<string, string> = {}
    for (const [name, report] of Object.entries(reports)) {
      shop.write(`${name}.json`, report)
      const { err, code } = await shop.ulmus(
        'replay',
        `${name}.json`,
        '--out',
        `src/${name}.test.ts`,
      )
      expect(code, err).toBe(0)
      notes[name] = err
    }
    const lineOf = (text: string) =>
      shop
        .read('src/program.ts')
        .split('\n')
        .findIndex((line) => line.includes(text)) + 1
    expect(notes.update).toContain(
      `It throws at step 300 of 300, 'tagged', in src/program.ts:${lineOf('item.tags.join')}:`,
    )
    expect(notes.update).toContain('The test has these steps: 198, 300.')
    expect(notes.view).toContain(
      `The view throws from step 300 of 300, 'went', in src/program.ts:${lineOf('coupon.code')}:`,
    )
    expect(notes.view).toContain('The test has these steps: 98, 300.')
    expect(notes.reply).toContain(
      `A call's outcome throws after step 300 of 300, 'typed', in src/program.ts:${lineOf('reply.rate')}:`,
    )
    expect(notes.reply).toContain('The test has these steps: 260.')
    expect(notes.push).toContain('The test needs no step.')
    expect(shop.read('src/text.test.ts')).not.toContain('const start')

    const failure = (text: string) => expect.stringContaining(text)
    expect(await shop.vitest()).toEqual({
      'src/update.test.ts': failure("reading 'join'"),
      'src/view.test.ts': failure("reading 'code'"),
      'src/reply.test.ts': failure("reading 'value'"),
      'src/push.test.ts': failure('SyntaxError'),
      'src/text.test.ts': failure("reading 'join'"),
    })

    shop.edit('src/program.ts', 'item.tags.join()', 'item.tags?.join()')
    // The view was right. What is mended is the action that an effect sent 201 steps before the crash.
    shop.edit(
      'src/program.ts',
      "{ action: { type: 'couponCleared' } }",
      "{ action: { type: 'went', page: 'thanks' } }",
    )
    shop.edit('src/program.ts', 'reply.rate.value', 'reply.rate?.value ?? 1')
    shop.edit('src/program.ts', 'JSON.parse(text)', 'text')
    expect(Object.values(await shop.vitest())).toEqual(Array(5).fill('passed'))

    shop.edit('src/program.ts', 'coupon: undefined', "coupon: { code: '' }")
    const fixed = await shop.ulmus('replay', 'view.json')
    expect(fixed).toMatchObject({ code: 2, out: '', err: failure('The fault does not recur.') })
    expect(fixed.err).toContain(
      "From step 99 of 300, 'couponCleared', this source gives other states",
    )
  },
)

test(
  'the test goes to standard output alone, and the notes say what the source is not',
  LONG,
  async () => {
    const shop = workspace.copy('test/report/shop', 'notes')
    shop.write('package.json', '{ "version": "1.3.0", "type": "module" }')
    shop.write('old.json', await reportOf(untagged, { version: '1.2.0' }))
    const { out, err } = await shop.ulmus('replay', 'old.json')
    expect(out).toMatch(/^import \{ reproduce \}.*from '\.\/src\/program'\n\ntest\(.*\}\n$/s)
    expect(err).toContain(
      "The report is from another version: it has '1.2.0', and this source has 1.3.0",
    )

    shop.write(
      'asked.json',
      await reportOf([added('Elm'), ({ report }) => report(EVIL)], { version: 'v1.3.0' }),
    )
    const asked = await shop.ulmus('replay', 'asked.json')
    expect(asked).toMatchObject({
      code: 2,
      err: expect.stringMatching(
        /^The user asked for this report, and wrote .*\nNothing throws\./s,
      ),
    })
    expect(asked.err).not.toContain('\u001b')
    expect((await shop.ulmus('replay', 'old.json', '--out', 'src/program.ts')).err).toContain(
      'It exists already',
    )
  },
)

test(
  'a file that is cut, damaged, too large or from another app is refused with the cause',
  LONG,
  async () => {
    const shop = workspace.copy('test/report/shop', 'refusals')
    const report = await reportOf(untagged)
    const refusal = async (contents: string, ...args: string[]) => {
      if (contents) shop.write('report.json', contents)
      const { err, code, out } = await shop.ulmus('replay', 'report.json', ...args)
      expect([code, out]).toEqual([1, ''])
      return err
    }
    expect(await refusal('')).toContain('There is no such file')
    expect(await refusal(report.slice(0, -200))).toContain('The file is cut short')
    expect(await refusal(report.replace('"path":["note"]', '"path":["no","note"]'))).toContain(
      'damaged: in step 1',
    )
    expect(await refusal(report.replace('"phase"', '"face"'))).toContain('its "report" lacks')
    expect(
      await refusal(
        report.replace('"dropped"', '"arrival":{"value":{"$date":"evil()"}},"dropped"'),
      ),
    ).toContain('damaged')
    truncateSync(join(shop.folder, 'report.json'), 60e6)
    expect(await refusal('')).toContain('larger than the limit of 50 MB')

    shop.write(
      'src/other.ts',
      "import { program as shop } from './program'\nexport const blog = { ...shop, init: () => [{ posts: [] }, []] }\nexport const twin = { ...shop, update: (state) => [state, []] }",
    )
    expect(await refusal(report, '--app', 'src/other.ts')).toContain(
      'exports these programs: blog, twin',
    )
    expect(await refusal(report, '--app', 'src/other.ts#blog')).toContain(
      'from another app: this one\'s state has no "items"',
    )
    expect(await refusal(report, '--app', 'src/other.ts#twin')).toContain(
      'from another app: this one ignores or refuses 299 of the 299',
    )
    expect(await refusal(report, '--steps', '0')).toContain('--steps takes a number from 1')
    expect(await refusal(report, '--react')).toContain('There is no option --react.')
  },
)
