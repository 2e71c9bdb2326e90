/** @jsxImportSource react */
// All that the two React apps share: they differ only in what holds their data.
import { memo, useState } from 'react'
import { BrowserRouter, Link, Route, Routes } from 'react-router'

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

export const List = ({ items, onLike }) => (
  <ul>
    {items?.map((item) => (
      <Row key={item.id} item={item} onLike={onLike} />
    ))}
  </ul>
)

// A transition would spread the same work over later tasks, after the clock has stopped.
export const App = ({ Items }) => (
  <BrowserRouter useTransitions={false}>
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
  </BrowserRouter>
)
