import { createElmishRootComponent, mount } from 'ulmus'
import { provide } from './context'
import { program } from './program'
import { view } from './view'

const App = createElmishRootComponent({
  ...program,
  view,
  // RealWorld's test suite reads the session from this object.
  transformProgram: (run) => (config) => {
    const store = run(config)
    const context = () => provide(store.getState())
    const __conduit_debug__ = {
      getToken: () => context().token,
      getAuthState: () => context().auth,
      getCurrentUser: () => context().user ?? null,
    }
    Object.assign(window, { __conduit_debug__ })
    return store
  },
})

mount(document.getElementById('app')!, App)
