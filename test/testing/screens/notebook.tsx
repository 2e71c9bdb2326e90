/** @jsxImportSource react */
import { Button, MantineProvider, Menu, Modal, Select } from '@mantine/core'
import * as React from 'react'

/** The notes, behind a menu, a modal and a select. */
export function Notebook({ store, isBuggy = false }) {
  const { notes, draft } = React.useSyncExternalStore<any>(store.subscribe, store.getState)
  const [isOpen, setOpen] = React.useState(false)
  React.useEffect(() => store.dispatch('opened'), [store])
  const onChange = (typed) => store.dispatch({ typed: typed ?? '' })
  function save() {
    if (isBuggy && draft) throw new Error('No trees')
    store.dispatch('saved')
    setOpen(false)
  }
  return (
    <MantineProvider>
      <Menu>
        <Menu.Target>
          <Button w={{ base: 100, md: 200 }}>Actions</Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => setOpen(true)}>New note</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <ul>
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title="A note">
        <Select label="Tree" data={['Ash', 'Oak']} value={draft || null} onChange={onChange} />
        <Button onClick={save}>Save</Button>
      </Modal>
    </MantineProvider>
  )
}
