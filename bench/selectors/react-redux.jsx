/** @jsxImportSource react */
import { createRoot } from 'react-dom/client'
import { Provider, useDispatch, useSelector } from 'react-redux'
import { legacy_createStore as createStore } from 'redux'
import { reduce } from './model.js'
import { createApp } from './view.jsx'

const App = createApp({ useDispatch, useSelector })

// A bare store, since Redux Toolkit's middleware and Immer would only add to its time.
createRoot(document.getElementById('app')).render(
  <Provider store={createStore(reduce)}>
    <App />
  </Provider>,
)
