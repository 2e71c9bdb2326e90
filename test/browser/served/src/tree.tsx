import { compose } from 'ulmus'
import styles from './tree.module.css'

export default compose({
  init: ({ params }: { params: { name: string } }) => [{ name: params.name, count: 0 }],
  update: (state, _: 'watered') => [{ ...state, count: state.count + 1 }],
  title: ({ name }) => name,
  head: ({ name }) => ({ description: name, openGraph: { title: name } }),
  view: ({ name, count }, dispatch) => (
    <>
      <h1 class={styles.name}>{name}</h1>
      <button onclick={() => dispatch('watered')}>Watered {count}</button>
    </>
  ),
})
