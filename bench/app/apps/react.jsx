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
import { BrowserRouter, Link, Route, Routes } from 'react-router'
import { itemsQuery, likeMutation } from '../liking.js'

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

const App = () => (
  <>
    <nav>
      <Link to="/">Items</Link>
      <Link to="/about">About</Link>
    </nav>
    <Search />
    <main>
      <Routes>
        <Route path="/" element={<Items />} />
        <Route path="/about" element={<h1>About</h1>} />
      </Routes>
    </main>
  </>
)

// A transition would spread the same work over later tasks, after the clock has stopped.
createRoot(document.getElementById('app')).render(
  <QueryClientProvider client={new QueryClient()}>
    <BrowserRouter useTransitions={false}>
      <App />
    </BrowserRouter>
  </QueryClientProvider>,
)
