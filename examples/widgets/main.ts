import { createElmishRootComponent, mount } from 'ulmus'
import { insertPanel } from 'ulmus/devtools'
import { init, update } from './program'
import { view } from './view'

const transformProgram = insertPanel({ name: 'Accessible widgets' })

mount(
  document.getElementById('app')!,
  createElmishRootComponent({ init, update, view, transformProgram }),
)
