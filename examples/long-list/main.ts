import { createElmishRootComponent, mount } from 'ulmus'
import { insertPanel } from 'ulmus/devtools'
import { init, update } from './program'
import { view } from './view'

const transformProgram = insertPanel({ name: 'Long list' })

mount(
  document.getElementById('app')!,
  createElmishRootComponent({ init, update, view, transformProgram }),
)
