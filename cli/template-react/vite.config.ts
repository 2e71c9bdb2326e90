import react from '@vitejs/plugin-react'
import { ulmus } from 'ulmus/vite'
import { defineConfig } from 'vitest/config'
import { standInApi } from './api/plugin.ts'

export default defineConfig({
  plugins: [react(), ulmus(), standInApi()],
  test: {
    // Component libraries look for a document when they are imported.
    environment: 'jsdom',
    // explore tries many stories, which can take longer than the default five seconds.
    testTimeout: 120_000,
  },
})
