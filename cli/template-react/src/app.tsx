import { useDispatch, useSelector } from './hooks'
import { List } from './pages/list'
import { Plant } from './pages/plant'
import { router } from './routes'

function NotFound() {
  return (
    <>
      <title>Not found</title>
      <h1>Not found</h1>
    </>
  )
}

const PAGES = { list: List, plant: Plant, notFound: NotFound }

export function App() {
  // The component is drawn again only when what it selects has changed.
  const name = useSelector(({ route }) => route?.name)
  const notice = useSelector(({ notice }) => notice)
  const dispatch = useDispatch()
  const Page = name && PAGES[name]

  return (
    <>
      <nav>
        <a href={router.href({ name: 'list' })}>Trees</a>
        <a href={router.href({ name: 'plant' })}>Plant a tree</a>
      </nav>
      <main>
        {notice && (
          <p role="status">
            {notice} <button onClick={() => dispatch({ type: 'dismissed' })}>Dismiss</button>
          </p>
        )}
        {Page && <Page />}
      </main>
    </>
  )
}
