import { ulmus } from 'ulmus/vite'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  plugins: [ulmus({ server: 'src/server.ts' })],
  // explore tries many stories, which can take longer than the default five seconds.
  test: { testTimeout: 120_000 },
})
