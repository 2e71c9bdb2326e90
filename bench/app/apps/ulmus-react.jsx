/** @jsxImportSource react */
import { createRoot } from 'react-dom/client'
import { compose } from 'ulmus'
import { createData, serveComponents } from 'ulmus/data'
import { createProvider } from 'ulmus/react'
import { App, List } from '../react-shell.jsx'
import { items, like } from '../ulmus-data.js'

const data = createData([items, like])
const { Provider, useRead, useWrite } = createProvider(
  compose({ parts: { data, components: serveComponents(data) } }),
)

function Items() {
  const { value } = useRead(items.of())
  const { send } = useWrite(like)
  return <List items={value} onLike={send} />
}

createRoot(document.getElementById('app')).render(
  <Provider>
    <App Items={Items} />
  </Provider>,
)
