// Ten bugs to plant in the examples, each with the last acts of a visit that meets it.
import type { Page } from 'playwright-core'
import { SAMPLE_PASSWORD } from '../../../examples/conduit/server/samples'

export interface Plant {
  readonly name: string
  readonly phase: 'view' | 'update' | 'effect' | 'subscription'
  /** The file, the text in it, and the faulty text that replaces that. */
  readonly edit: readonly [file: string, right: string, wrong: string]
  readonly meet: (page: Page) => Promise<unknown>
}

export interface Example {
  /** What `--app` is given. */
  readonly app: string
  /** What adds the reporter to an example that has none. */
  readonly wiring: readonly Plant['edit'][]
  readonly enter: (page: Page) => Promise<unknown>
  /** One round of ordinary use, which ends where it began. */
  readonly round: (page: Page, count: number) => Promise<unknown>
  readonly rounds: number
  readonly plants: readonly Plant[]
}

const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).first().click()
const follow = (page: Page, name: string | RegExp) =>
  page.getByRole('link', { name, exact: true }).first().click()

const REPORTER = `import { insertReporter } from 'ulmus/report'
const reporter = insertReporter({ onReport: ({ history }) => fetch('/reports', { method: 'POST', body: history }) })
`
const SENTENCE = 'An elm by the north gate, and an ash beside it, '.repeat(2)

const openArticle = async (page: Page, index = 0) => {
  await page.locator('.preview-link').nth(index).click()
  await page.getByPlaceholder('Write a comment...').waitFor()
}

const conduit: Example = {
  app: 'program.ts',
  wiring: [
    ['main.ts', 'const App =', `${REPORTER}const App =`],
    ['main.ts', '= run(config)', '= reporter(run)(config)'],
  ],
  async enter(page) {
    await follow(page, 'Sign in')
    await page.getByPlaceholder('Email').fill('elm@example.com')
    await page.getByPlaceholder('Password').pressSequentially(SAMPLE_PASSWORD)
    await press(page, 'Sign in')
    await page.getByRole('link', { name: 'Settings' }).waitFor()
  },
  async round(page, count) {
    await openArticle(page, count)
    await page.getByPlaceholder('Write a comment...').pressSequentially(SENTENCE.slice(0, 60))
    await follow(page, 'Home')
  },
  rounds: 4,
  plants: [
    {
      name: 'comment-view',
      phase: 'view',
      edit: [
        'parts/comments.ts',
        "m('p.card-text', body)",
        "m('p.card-text', body.includes('@') ? body.match(/@(\\w+)/)![1] : body)",
      ],
      async meet(page) {
        await openArticle(page, 5)
        await page.getByPlaceholder('Write a comment...').fill('See you @ noon')
        await press(page, 'Post Comment')
      },
    },
    {
      name: 'lazy-editor-view',
      phase: 'view',
      edit: ['pages/editor.ts', 'button, value)', 'button, value.match(/[a-z]+/)![0])'],
      async meet(page) {
        await follow(page, /New Article/)
        await page.getByPlaceholder('Enter tags').pressSequentially('2026')
        await page.keyboard.press('Enter')
      },
    },
    {
      name: 'follow-update',
      phase: 'update',
      edit: [
        'pages/article.ts',
        '      default:\n',
        "      default:\n        if (action.type === 'follow') void (reads.article.value as any).owner.name\n",
      ],
      async meet(page) {
        await page
          .locator('.article-preview', { hasNot: page.locator('.author', { hasText: /elm/i }) })
          .locator('.preview-link')
          .first()
          .click()
        await press(page, /ollow /)
      },
    },
    {
      name: 'publish-reply',
      phase: 'update',
      edit: [
        'data.ts',
        'article.set(saved.slug, saved)',
        'article.set(saved.slug + saved.tagList[0].slice(0, 0), saved)',
      ],
      async meet(page) {
        await follow(page, /New Article/)
        for (const name of [
          'Article Title',
          "What's this article about?",
          'Write your article (in markdown)',
        ])
          await page.getByPlaceholder(name).fill('No tags')
        await press(page, 'Publish Article')
      },
    },
  ],
}

const board: Example = {
  app: 'app.tsx',
  wiring: [
    ['main.ts', 'void resume(', `${REPORTER}void resume(`],
    ['main.ts', 'Component(resumed)', 'Component({ ...resumed, transformProgram: reporter })'],
  ],
  async enter(page) {
    await page.getByLabel('Name').fill('Ada')
    await press(page, 'Sign in')
    await page.getByRole('link', { name: 'Water the seedlings' }).waitFor()
    // The visit goes on from a page that the server has rendered.
    await page.reload({ waitUntil: 'networkidle' })
  },
  async round(page) {
    await follow(page, 'Water the seedlings')
    await press(page, 'Close')
    await page.getByLabel('New card in To do').pressSequentially(SENTENCE)
    await page.getByLabel('New card in To do').press('Enter')
  },
  rounds: 5,
  plants: [
    {
      name: 'redo-update',
      phase: 'update',
      edit: ['parts/undo.tsx', 'const [step = [], ...redos]', 'const [step, ...redos]'],
      meet: (page) => page.getByRole('button', { name: 'Redo' }).click({ force: true }),
    },
    {
      name: 'upload-reply',
      phase: 'effect',
      edit: [
        'pages/card.tsx',
        "then: () => ({ type: 'uploaded', problem: '' })",
        "then: (edit: any) => ({ type: 'uploaded', problem: edit.warnings.join() })",
      ],
      async meet(page) {
        await follow(page, 'Mend the fence')
        await page
          .getByLabel('Attachment')
          .setInputFiles({ name: 'plan.txt', mimeType: 'text/plain', buffer: Buffer.from('Plan') })
      },
    },
    // This one comes last, since the server keeps the card that cannot be drawn.
    {
      name: 'estimate-view',
      phase: 'view',
      edit: [
        'pages/board.tsx',
        '{viewFacts(card)}',
        '{viewFacts(card)}{card.estimate !== null && <i hidden>{"•".repeat(8 - card.estimate)}</i>}',
      ],
      async meet(page) {
        await follow(page, 'Order bulbs')
        await page.getByLabel('Estimate').fill('13')
        await press(page, 'Save')
      },
    },
  ],
}

const mine = (page: Page) => page.getByRole('region', { name: 'Assigned to me' })

const helpdesk: Example = {
  app: 'test/replayed.ts',
  wiring: [],
  async enter(page) {
    await page.getByLabel('Name').fill('Robin')
    await press(page, 'Sign in')
  },
  async round(page, count) {
    await mine(page).getByRole('link').nth(count).click()
    await page.getByRole('textbox', { name: 'Reply' }).pressSequentially(SENTENCE.repeat(3))
    await follow(page, 'All tickets')
  },
  rounds: 2,
  plants: [
    {
      name: 'unassigned-view',
      phase: 'view',
      edit: [
        'pages/ticket.tsx',
        "assignee ? `Assigned to ${assignee}` : 'Not assigned'",
        'status === "open" ? `With ${assignee!.trim()}` : assignee',
      ],
      async meet(page) {
        await mine(page).locator('[data-of=open]').first().click()
        await press(page, 'Unassign')
      },
    },
    {
      name: 'untick-update',
      phase: 'update',
      edit: [
        'program.ts',
        '...action.ids] : others }',
        '...action.ids] : others.slice(0, +others[0].toFixed()) }',
      ],
      async meet(page) {
        await page.getByLabel('Select ticket 4990').check()
        await page.getByLabel('Select ticket 4990').click()
      },
    },
    {
      name: 'push-reply',
      phase: 'update',
      edit: [
        'program.ts',
        'withoutUnsent(state.chat, message.id)',
        'withoutUnsent(state.chat, message.draft.id)',
      ],
      async meet(page) {
        await mine(page).getByRole('link').last().click()
        await page.getByRole('textbox', { name: 'Reply' }).fill('On our way')
        await press(page, 'Send')
      },
    },
  ],
}

export const EXAMPLES = { conduit, board, helpdesk }
