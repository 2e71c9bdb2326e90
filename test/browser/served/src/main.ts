import { createElmishRootComponent, hydrate } from 'ulmus'
import { resume } from 'ulmus/browser'
import { app } from './app'
import './main.css'

void resume(app).then((resumed) => {
  hydrate(document.getElementById('app')!, createElmishRootComponent(resumed))
  document.body.dataset.hydrated = ''
})
