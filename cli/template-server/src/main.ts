import { createElmishRootComponent, hydrate } from 'ulmus'
import { resume } from 'ulmus/browser'
import { program } from './app'

// Not awaited at the top level: a lazy page may import from the chunk that this module is in.
void resume(program).then((resumed) => {
  const Trees = createElmishRootComponent(resumed)
  hydrate(document.getElementById('app')!, Trees)
})
