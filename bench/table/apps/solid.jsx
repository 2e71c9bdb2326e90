// Solid's own way: a signal for each label, and a selector for the chosen row.
import { batch, createSelector, createSignal, For } from 'solid-js'
import { render } from 'solid-js/web'
import { BUTTONS, labelOf } from '../model.js'

let nextId = 1

function createRows(count) {
  const rows = []
  while (count--) {
    const [label, setLabel] = createSignal(labelOf(nextId))
    rows.push({ id: nextId++, label, setLabel })
  }
  return rows
}

function App() {
  const [rows, setRows] = createSignal([])
  const [selected, select] = createSignal(0)
  const isSelected = createSelector(selected)
  const remove = (id) =>
    setRows((all) =>
      all.toSpliced(
        all.findIndex((row) => row.id === id),
        1,
      ),
    )
  const commands = {
    run: () => setRows(createRows(1000)),
    runlots: () => setRows(createRows(10000)),
    add: () => setRows((all) => [...all, ...createRows(1000)]),
    update: () =>
      batch(() => {
        for (let all = rows(), index = 0; index < all.length; index += 10)
          all[index].setLabel((label) => `${label} !!!`)
      }),
    clear: () => setRows([]),
    swap: () => setRows((all) => all.with(1, all[998]).with(998, all[1])),
  }

  // prettier-ignore
  return (
    <>
      <nav>{BUTTONS.map((type) => <button id={type} onClick={commands[type]}>{type}</button>)}</nav>
      <table>
        <tbody>
          <For each={rows()}>
            {({ id, label }) => (
              <tr class={isSelected(id) ? 'danger' : ''}>
                <td class="id" textContent={id} />
                <td class="label"><a onClick={[select, id]} textContent={label()} /></td>
                <td class="remove"><a onClick={[remove, id]}><span class="icon" aria-hidden="true" /></a></td>
                <td class="rest" />
              </tr>
            )}
          </For>
        </tbody>
      </table>
    </>
  )
}

render(App, document.getElementById('app'))
