import { ulmus } from 'ulmus/vite'
import { defineConfig } from 'vite'
import { standInApi } from './api/plugin.ts'

export default defineConfig({ plugins: [ulmus(), standInApi()] })
