import { createProvider } from 'ulmus/svelte'
import { program } from './trees'

export const { provide, useRead, useWrite } = createProvider(program)
