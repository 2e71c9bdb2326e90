import { createElmishRootComponent, hydrate } from 'ulmus'
import { resume } from 'ulmus/browser'
import { insertPanel } from 'ulmus/devtools'
import { app } from './app'

// Not awaited at the top level: a lazy page may import from the chunk that this module is in.
void resume(app).then((resumed) =>
  hydrate(
    document.getElementById('app')!,
    createElmishRootComponent({ ...resumed, transformProgram: insertPanel() }),
  ),
)
