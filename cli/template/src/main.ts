import { createElmishRootComponent, mount } from 'ulmus'
import { program } from './app'

const Trees = createElmishRootComponent(program)

mount(document.getElementById('app')!, Trees)
