// Builds the two pages of `ulmus create --server`, and the same in SvelteKit, and starts their servers.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'

const root = fileURLToPath(new URL('../..', import.meta.url))

const copy = (from, to) => cpSync(join(root, from), to, { recursive: true })

const viteBuild = (cwd) =>
  execFileSync(process.execPath, [join(root, 'node_modules/vite/bin/vite.js'), 'build'], {
    cwd,
    stdio: 'pipe',
  })

/** Each builds its app in a folder inside the project, and gives the script that serves it. */
export const BUILDERS = {
  ulmus(folder) {
    copy('cli/template', folder)
    copy('cli/template-server', folder)
    // Here Ulmus is still TypeScript. An app imports the plugin from 'ulmus/vite'.
    const entryPoints = [join(root, 'devtools/vite/index.ts')]
    const outfile = join(folder, 'plugin.js')
    buildSync({
      entryPoints,
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
    })
    writeFileSync(
      join(folder, 'vite.config.ts'),
      `import { alias } from ${JSON.stringify(join(root, 'scripts/entries.js'))}
      import { ulmus } from './plugin.js'
      export default { resolve: { alias }, plugins: [ulmus({ server: 'src/server.ts' })] }`,
    )
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
    viteBuild(folder)
    return join(folder, 'dist/server/start.js')
  },

  sveltekit(folder) {
    copy('bench/first-visit/sveltekit', folder)
    mkdirSync(join(folder, 'api'), { recursive: true })
    for (const file of ['src/style.css', 'src/tree.ts', 'api/server.ts'])
      copy(`cli/template/${file}`, join(folder, file))
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
    writeFileSync(join(folder, 'tsconfig.json'), '{}')
    viteBuild(folder)
    return join(folder, 'build/index.js')
  },
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await new Promise((closed) => probe.close(closed))
  return port
}

export async function startSite(script) {
  const PORT = await freePort()
  const origin = `http://127.0.0.1:${PORT}`
  const env = { ...process.env, NODE_ENV: 'production', HOST: '127.0.0.1', PORT, ORIGIN: origin }
  const server = spawn(process.execPath, [script], { env, stdio: ['ignore', 'pipe', 'inherit'] })
  await once(server.stdout, 'data')
  return { origin, stop: () => server.kill() }
}
