import { createElmishRootComponent, hydrate } from 'ulmus'
import { resume } from 'ulmus/browser'
import { app } from './app'
import { base } from './routes'

void resume(app).then((resumed) =>
  hydrate(document.getElementById('app')!, createElmishRootComponent(resumed)),
)

if (!base) void navigator.serviceWorker?.register('/sw.js')
