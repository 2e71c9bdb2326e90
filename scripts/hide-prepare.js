// An install from git builds the package with its `prepare` script. A tarball is built already, and
// npm would only warn of that script, so it goes by another name while the tarball is made.
import { readFileSync, writeFileSync } from 'node:fs'

const names = ['"prepare":', '"prepare:git":']
const [from, to] = process.argv.includes('--undo') ? names.toReversed() : names

writeFileSync('package.json', readFileSync('package.json', 'utf8').replace(from, to))
