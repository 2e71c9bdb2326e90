/** @jsxImportSource react */
// The components, given one library's hooks.
import { memo } from 'react'
import { COUNT } from './model.js'

const IDS = Array.from({ length: COUNT }, (_, id) => id)

export function createApp({ useDispatch, useSelector }) {
  const Item = memo(({ id }) => <li>{useSelector((state) => state.items[id]).likes}</li>)

  return function App() {
    window.dispatch = useDispatch()
    const isShown = useSelector((state) => state.isShown)
    return <ul>{isShown && IDS.map((id) => <Item key={id} id={id} />)}</ul>
  }
}
