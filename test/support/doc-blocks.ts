import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { projectRoot } from './root'

/** The code blocks of a page whose language matches the pattern. */
export const blocks = (page: string, language: string) =>
  [
    ...readFileSync(join(projectRoot, page), 'utf8').matchAll(
      new RegExp(`^\`\`\`(?:${language})\\n(.*?)^\`\`\`$`, 'gms'),
    ),
  ].map(([, code]) => code)
