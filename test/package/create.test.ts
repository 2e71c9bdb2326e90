import { execFileSync, spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { installTarball, packedTarball, shell } from '../support/installed'
import { projectRoot } from '../support/root'

// The app itself is run by browser/tutorial.test.ts.
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-create-')))
const installed = join(scratch, 'node_modules/ulmus')
const manifestIn = (folder) => JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'))
const { version } = manifestIn(projectRoot)
const runFrom = (home, ...args) =>
  spawnSync(process.execPath, [join(home, 'dist/cli.js'), ...args], {
    cwd: scratch,
    encoding: 'utf8',
  })
const ulmus = (...args) => runFrom(installed, ...args)

beforeAll(async () => {
  fs.writeFileSync(join(scratch, 'package.json'), '{ "private": true }')
  await installTarball(scratch)
})
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

test.each([[['--help']], [['create', 'unmade', '-h']]])('%j prints the usage', (args) => {
  expect(ulmus(...args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: /) })
  expect(fs.existsSync(join(scratch, 'unmade'))).toBe(false)
})

test.each([
  [[], 'Name a command.'],
  [['make', 'unmade'], 'There is no command "make".'],
  [['create'], 'Name the folder'],
  [['create', ''], 'Name the folder'],
  [['create', 'unmade', 'app'], 'Name one folder.'],
  [['create', 'unmade', '--force'], 'There is no option --force.'],
  [['create', 'unmade', '--react', '--server'], 'Choose either --server or --react.'],
  [['create', 'package.json'], 'package.json is a file.'],
  [['create', 'package.json/unmade'], 'Cannot make an app in package.json/unmade'],
  [['create', '.'], '. is not empty: it has node_modules.'],
])('%j is refused, and changes nothing', (args, message) => {
  const before = [fs.readdirSync(scratch), manifestIn(scratch)]
  const { status, stdout, stderr } = ulmus(...args)
  expect([status, stdout]).toEqual([1, ''])
  expect(stderr).toContain(message)
  expect([fs.readdirSync(scratch), manifestIn(scratch)]).toEqual(before)
})

test('an empty folder with an awkward name gets an app, and commands that can be pasted', async () => {
  const folder = "deep/Zoë's app"
  fs.mkdirSync(join(scratch, folder), { recursive: true })
  const [cd] = /cd .*/.exec(ulmus('create', folder).stdout)!
  const printed = await shell(scratch, `${cd} && node -p "require('./package.json').name"`)
  expect(printed.trim()).toBe('zoe-s-app')

  const app = join(scratch, folder)
  const tarball = resolve(app, manifestIn(app).dependencies.ulmus.replace('file:', ''))
  expect(fs.realpathSync(tarball)).toBe(fs.realpathSync(packedTarball()))
  expect(fs.readFileSync(join(app, '.gitignore'), 'utf8')).toContain('node_modules')
})

test.each([
  ['a range', '*', `^${version}`, 'It gets Ulmus from'],
  ['a branch', 'github:owner/ulmus#next', 'github:owner/ulmus#next', 'It gets Ulmus from'],
  ['no record', undefined, `^${version}`, 'There is no record'],
])('installed with %s, it asks for the same source', (name, spec, expected, message) => {
  const owner = fs.mkdtempSync(join(tmpdir(), 'ulmus-owner-'))
  const home = join(owner, 'node_modules/ulmus')
  fs.cpSync(installed, home, { recursive: true })
  fs.writeFileSync(join(owner, 'package.json'), JSON.stringify({ dependencies: { ulmus: spec } }))
  const { stdout } = runFrom(home, 'create', name)
  fs.rmSync(owner, { recursive: true })
  expect(stdout).toContain(message)
  expect(manifestIn(join(scratch, name)).dependencies.ulmus).toBe(expected)
})

/** A repository of the built package, which npm can install without building it. */
function builtRepository() {
  const folder = join(scratch, 'repository')
  fs.cpSync(installed, folder, { recursive: true })
  const manifest = { ...manifestIn(folder), scripts: {} }
  fs.writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com']
  for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'Build']])
    execFileSync('git', [...identity, ...args], { cwd: folder, stdio: 'pipe' })
  return folder
}

// install.test.ts installs the real repository, which npm must build.
test('run from a git URL, it makes an app that depends on that URL', async () => {
  const url = `git+${pathToFileURL(builtRepository())}`
  const empty = fs.mkdtempSync(join(tmpdir(), 'ulmus-git-'))
  try {
    await shell(empty, `npx --yes ${url} create app`)
    expect(manifestIn(join(empty, 'app')).dependencies.ulmus).toBe(url)
    if (process.env.CI) await shell(join(empty, 'app'), 'npm install && npm test && npm run build')
  } finally {
    fs.rmSync(empty, { recursive: true, force: true })
  }
}, 600_000)

test('the package holds the changelog, the manual and what that links to', () => {
  expect(fs.readdirSync(installed)).toContain('CHANGELOG.md')
  for (const page of fs
    .readdirSync(join(installed, 'docs'))
    .filter((name) => name.endsWith('.md'))) {
    const text = fs.readFileSync(join(installed, 'docs', page), 'utf8')
    const targets = Array.from(text.matchAll(/\]\((\.\.\/[^)#]*)/g), ([, target]) => target)
    expect(targets.filter((target) => !fs.existsSync(join(installed, 'docs', target)))).toEqual([])
  }
  expect(fs.readdirSync(join(installed, 'docs'))).toEqual(fs.readdirSync(join(projectRoot, 'docs')))
})
