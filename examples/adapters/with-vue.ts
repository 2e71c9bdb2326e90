import { insertPanel } from 'ulmus/devtools'
import { createElmishRootComponent } from 'ulmus/vue'
import { createApp } from 'vue'
import { timer } from './program'
import view from './Timer.vue'

const Timer = createElmishRootComponent({
  ...timer,
  transformProgram: insertPanel({ name: 'Vue' }),
  view,
})

createApp(Timer, { seconds: 30 }).mount('#vue')
