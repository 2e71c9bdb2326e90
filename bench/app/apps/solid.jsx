import { Route, Router } from '@solidjs/router'
import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/solid-query'
import { createSignal, For } from 'solid-js'
import { render } from 'solid-js/web'
import { itemsQuery, likeMutation } from '../liking.js'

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

const App = (props) => (
  <>
    <nav>
      <a href="/">Items</a>
      <a href="/about">About</a>
    </nav>
    <Search />
    <main>{props.children}</main>
  </>
)

const client = new QueryClient()
render(
  () => (
    <QueryClientProvider client={client}>
      <Router root={App}>
        <Route path="/" component={Items} />
        <Route path="/about" component={() => <h1>About</h1>} />
      </Router>
    </QueryClientProvider>
  ),
  document.getElementById('app'),
)
