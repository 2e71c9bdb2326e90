/** @jsxImportSource react */
import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query'
import { createRoot } from 'react-dom/client'
import { itemsQuery, likeMutation } from '../liking.js'
import { App, List } from '../react-shell.jsx'

// It waits for a timer by default. That wait is not work, so it is made a microtask.
notifyManager.setScheduler(queueMicrotask)

function Items() {
  const { data } = useQuery(itemsQuery)
  const { mutate } = useMutation(likeMutation(useQueryClient()))
  return <List items={data} onLike={mutate} />
}

createRoot(document.getElementById('app')).render(
  <QueryClientProvider client={new QueryClient()}>
    <App Items={Items} />
  </QueryClientProvider>,
)
