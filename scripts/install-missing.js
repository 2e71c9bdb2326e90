// Runs before `npm start`, `npm test` and `npm pack`, so that they work on a fresh clone.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const read = (file) => JSON.parse(readFileSync(file, 'utf8'))
const locked = read('package-lock.json').packages

const missing = Object.keys(read('package.json').devDependencies).some((name) => {
  const manifest = `node_modules/${name}/package.json`
  return !existsSync(manifest) || read(manifest).version !== locked[`node_modules/${name}`].version
})

if (missing) execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit' })
