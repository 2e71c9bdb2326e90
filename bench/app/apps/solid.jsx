import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/solid-query'
import { createSignal, For, Show } from 'solid-js'
import { render } from 'solid-js/web'
import { itemsQuery, likeMutation } from '../liking.js'
import { followLinks } from '../links.js'

// It waits for a timer by default. That wait is not work, so it is made a microtask.
notifyManager.setScheduler(queueMicrotask)

function Search() {
  const [text, setText] = createSignal('')
  return (
    <header>
      <input value={text()} onInput={(event) => setText(event.target.value)} />
      <output>{text()}</output>
    </header>
  )
}

function Items() {
  const client = useQueryClient()
  // Without `reconcile`, each reply would make every row anew.
  const items = useQuery(() => ({ ...itemsQuery, reconcile: 'id' }))
  const like = useMutation(() => likeMutation(client))
  return (
    <ul>
      <For each={items.data}>
        {(item) => (
          <li>
            <span>{item.title}</span>
            <button onClick={() => like.mutate({ id: item.id, liked: !item.liked })}>
              {item.liked ? 'Liked' : 'Like'}
            </button>
          </li>
        )}
      </For>
    </ul>
  )
}

function App() {
  const [path, setPath] = createSignal(location.pathname)
  const follow = followLinks(setPath)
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
      <main>
        <Show when={path() === '/'} fallback={<h1>About</h1>}>
          <Items />
        </Show>
      </main>
    </>
  )
}

const client = new QueryClient()
render(
  () => (
    <QueryClientProvider client={client}>
      <App />
    </QueryClientProvider>
  ),
  document.getElementById('app'),
)
