import { defineConfig } from 'vite'
import { alias } from '../scripts/entries.js'
import { boardServer } from './board/server/plugin.ts'
import { conduitServer } from './conduit/server/plugin.ts'
import { likesServer } from './like/plugin.ts'
import { serverRendering } from './server/plugin.ts'

export default defineConfig({
  appType: 'mpa',
  resolve: { alias },
  // A browser opens for a person at a terminal, and not for a test.
  server: { open: process.env.npm_lifecycle_event === 'start' && process.stdout.isTTY },
  plugins: [boardServer(), conduitServer(), likesServer(), serverRendering()],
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
    ],
  },
})
