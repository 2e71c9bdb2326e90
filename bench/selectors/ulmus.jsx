/** @jsxImportSource react */
import { createRoot } from 'react-dom/client'
import { Effect } from 'ulmus'
import { createProvider } from 'ulmus/react'
import { first, reduce } from './model.js'
import { createApp } from './view.jsx'

const { Provider, ...hooks } = createProvider({
  init: () => [first, Effect.none()],
  update: (state, action) => [reduce(state, action), Effect.none()],
})
const App = createApp(hooks)

createRoot(document.getElementById('app')).render(
  <Provider>
    <App />
  </Provider>,
)
