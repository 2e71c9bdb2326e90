import { createElmishRootComponent, mount } from 'ulmus'
import { insertPanel } from 'ulmus/devtools'
import { program } from './program'

mount(
  document.getElementById('app')!,
  createElmishRootComponent({ ...program, transformProgram: insertPanel() }),
)
