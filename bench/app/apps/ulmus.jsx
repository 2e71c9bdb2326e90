import { createElmishRootComponent, mount } from 'ulmus'
import { app } from '../ulmus-program.jsx'

mount(document.getElementById('app'), createElmishRootComponent(app))
