import { createElmishRootComponent, mount } from 'ulmus'
import { me } from './data'
import { authOf, program } from './program'

const App = createElmishRootComponent({
  ...program,
  // RealWorld's test suite reads the session from this object.
  transformProgram: (run) => (config) => {
    const store = run(config)
    const user = () => me.read(store.getState().data)
    const __conduit_debug__ = {
      getToken: () => store.getState().token ?? null,
      getAuthState: () => authOf(store.getState().token, user().status),
      getCurrentUser: () => user().value ?? null,
    }
    Object.assign(window, { __conduit_debug__ })
    return store
  },
})

mount(document.getElementById('app')!, App)
