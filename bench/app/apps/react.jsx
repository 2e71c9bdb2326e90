/** @jsxImportSource react */
import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query'
import { memo, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { itemsQuery, likeMutation } from '../liking.js'
import { followLinks } from '../links.js'

// It waits for a timer by default. That wait is not work, so it is made a microtask.
notifyManager.setScheduler(queueMicrotask)

function Search() {
  const [text, setText] = useState('')
  return (
    <header>
      <input value={text} onChange={(event) => setText(event.target.value)} />
      <output>{text}</output>
    </header>
  )
}

const Row = memo(({ item: { id, title, liked }, onLike }) => (
  <li>
    <span>{title}</span>
    <button onClick={() => onLike({ id, liked: !liked })}>{liked ? 'Liked' : 'Like'}</button>
  </li>
))

function Items() {
  const { data } = useQuery(itemsQuery)
  const { mutate } = useMutation(likeMutation(useQueryClient()))
  return (
    <ul>
      {data?.map((item) => (
        <Row key={item.id} item={item} onLike={mutate} />
      ))}
    </ul>
  )
}

function App() {
  const [path, setPath] = useState(location.pathname)
  const [follow] = useState(() => followLinks(setPath))
  return (
    <>
      <nav>
        <a href="/" onClick={follow}>
          Items
        </a>
        <a href="/about" onClick={follow}>
          About
        </a>
      </nav>
      <Search />
      <main>{path === '/' ? <Items /> : <h1>About</h1>}</main>
    </>
  )
}

createRoot(document.getElementById('app')).render(
  <QueryClientProvider client={new QueryClient()}>
    <App />
  </QueryClientProvider>,
)
