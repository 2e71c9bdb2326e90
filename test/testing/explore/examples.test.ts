import { explore } from 'ulmus/explore'
import { expect, test } from 'vitest'
import { examples } from '../../support/explored-examples'

// Conduit and the template have such a test of their own. `npm run bench -- alarms` tries twenty seeds.
test.for(['board', 'todomvc', 'server'])(
  '%s passes every check',
  { tags: 'long' },
  async (name) => {
    const [program, options] = examples[name]
    const report: any = await explore(program, { ...options, checks: 'all', seed: 1, stories: 60 })
    expect(report.summary).toContain('found nothing')
  },
)
