import { readFileSync } from 'node:fs'

const { peerDependencies } = JSON.parse(
  readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
)

const adviceFor = (peer) => `This part of Ulmus needs ${peer}. Run: npm install ${peer}`

const guardFor = (peer) => `try { require("${peer}") } catch (error) {
  if (error.code === "MODULE_NOT_FOUND" && error.message.includes("'${peer}'"))
    error.message = "${adviceFor(peer)}\\n" + error.message
  throw error
}
`

/**
 * A tsup plugin that makes each import of an optional peer say what to install. CommonJS can catch
 * the failure. An ES module fails before any of its code runs, with Node's own message, which names
 * the package; there the advice is a comment on the line that a bundler quotes.
 */
export const explainPeers = {
  name: 'explain-peers',
  renderChunk(code, { path }) {
    if (!/\.c?js$/.test(path)) return
    // tsup turns split chunks into CommonJS later, so both formats still have imports here.
    return {
      code: code.replace(/^(?:import\b[^;"]*)"([^"]+)";$/gm, (statement, peer) => {
        if (!Object.hasOwn(peerDependencies, peer)) return statement
        return path.endsWith('.cjs')
          ? guardFor(peer) + statement
          : `${statement} // ${adviceFor(peer)}`
      }),
    }
  },
}
