import { createElmishRootComponent, mount } from 'ulmus'
import { init, subscriptions, update } from './program'
import { Gallery } from './view'

const Examples = createElmishRootComponent({ init, update, subscriptions, view: Gallery })

mount(document.getElementById('gallery')!, Examples)
