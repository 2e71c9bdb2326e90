/** @jsxImportSource react */
import { Button, Group, Modal, Text } from '@mantine/core'
import { useDispatch, useSelector } from '../hooks'
import { ticketCount } from '../messages'
import { confirmClosing } from '../program'

export function ConfirmClosing() {
  const asked = useSelector(({ closing }) => closing.at(0))
  const dispatch = useDispatch()
  const answer = (isSure: boolean) => () =>
    asked && dispatch(confirmClosing.answer(asked.id, isSure))
  return (
    <Modal.Root
      opened={!!asked}
      onClose={answer(false)}
      centered
      transitionProps={{ exitDuration: 0 }}
    >
      <Modal.Overlay />
      <Modal.Content>
        <Modal.Body>
          <Modal.Title fw={600} fz="lg">
            Close {ticketCount(asked?.input ?? 0)}?
          </Modal.Title>
          <Text size="sm" my="md">
            A closed ticket can be opened again from its own page.
          </Text>
          <Group justify="end">
            <Button variant="default" onClick={answer(false)} data-autofocus>
              Cancel
            </Button>
            <Button onClick={answer(true)}>Close tickets</Button>
          </Group>
        </Modal.Body>
      </Modal.Content>
    </Modal.Root>
  )
}
