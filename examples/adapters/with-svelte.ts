import { mount } from 'svelte'
import { insertPanel } from 'ulmus/devtools'
import { createElmishRootComponent } from 'ulmus/svelte'
import { timer } from './program'
import view from './Timer.svelte'

const Timer = createElmishRootComponent({
  ...timer,
  transformProgram: insertPanel({ name: 'Svelte' }),
  view,
})

mount(Timer, { target: document.getElementById('svelte')!, props: { seconds: 30 } })
