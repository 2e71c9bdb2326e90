import { fileURLToPath } from 'node:url'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import vue from '@vitejs/plugin-vue'
import { defineConfig, runnerImport } from 'vite'
import { alias } from '../scripts/entries.js'

// Here `ulmus` is an alias for the source, which a config's own imports do not follow.
const { module } = await runnerImport(fileURLToPath(new URL('plugins.ts', import.meta.url)), {
  resolve: { alias },
})

export default defineConfig({
  appType: 'mpa',
  resolve: { alias },
  // A browser opens for a person at a terminal, and not for a test.
  server: { open: process.env.npm_lifecycle_event === 'start' && process.stdout.isTTY },
  plugins: [vue(), svelte({ configFile: false }), ...module.plugins],
  // Named ahead, because a dependency that Vite discovers late reloads the page.
  optimizeDeps: {
    noDiscovery: true,
    include: [
      'ts-railway',
      'fp-ts/TaskEither',
      'flatpickr',
      '@tanstack/virtual-core',
      '@zag-js/vanilla',
      '@zag-js/combobox',
      '@zag-js/date-picker',
      '@zag-js/dialog',
      '@zag-js/menu',
      '@zag-js/tabs',
      '@zag-js/tooltip',
      '@atlaskit/pragmatic-drag-and-drop/element/adapter',
      '@formkit/auto-animate',
      'idb',
      'zod/mini',
      'valibot',
      'micromark',
      'mithril',
      'react',
      'react/jsx-dev-runtime',
      'react-dom/client',
      'react-router',
      '@mantine/core',
      '@sentry/browser',
      'vue',
    ],
  },
})
