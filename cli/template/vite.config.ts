import { ulmus } from 'ulmus/vite'
import { defineConfig } from 'vitest/config'
import { standInApi } from './api/plugin.ts'

export default defineConfig({
  plugins: [ulmus(), standInApi()],
  // explore tries many stories, which can take longer than the default five seconds.
  test: { testTimeout: 120_000 },
})
