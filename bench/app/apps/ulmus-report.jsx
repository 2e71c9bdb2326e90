import { createElmishRootComponent, mount } from 'ulmus'
import { insertReporter } from 'ulmus/report'
import { app } from '../ulmus-program.jsx'

const transformProgram = insertReporter({ onReport: ({ error }) => console.error(error) })

mount(document.getElementById('app'), createElmishRootComponent({ ...app, transformProgram }))
