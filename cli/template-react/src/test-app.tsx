import { reactScreen } from 'ulmus/testing/react'
import { server } from '../api/server'
import { App } from './app'
import { Provider } from './hooks'
import { program as root } from './program'

/** The whole app, drawn by React in a simulated browser, and with the stand-in API. `ulmus replay` uses it too. */
export const program = {
  ...root,
  screen: reactScreen((store) => (
    <Provider store={store}>
      <App />
    </Provider>
  )),
  browser: { url: '/' },
  server,
}
