import { createProvider } from 'ulmus/vue'
import { program } from './trees'

export const { Provider, useRead, useWrite } = createProvider(program)
