/** @jsxImportSource react */
import { Alert, Button } from '@mantine/core'
import { Component, type PropsWithChildren } from 'react'
import { useDispatch, useSelector } from '../hooks'

export function ReportButton() {
  const dispatch = useDispatch()
  return (
    <Button variant="subtle" size="xs" ml="auto" onClick={() => dispatch({ type: 'reportWanted' })}>
      Report a problem
    </Button>
  )
}

const OUTCOMES = {
  sent: 'Thank you. A report of your last steps has been sent.',
  waiting:
    'Thank you. Your report will be sent when the server can be reached, if this tab stays open.',
  refused: 'No report can be made just now. Try again in ten minutes.',
}

export function ReportOutcome() {
  const reporting = useSelector(({ reporting }) => reporting)
  const dispatch = useDispatch()
  if (reporting === 'idle' || reporting === 'sending') return null
  return (
    <Alert
      role="status"
      mb="md"
      withCloseButton
      closeButtonLabel="Dismiss"
      onClose={() => dispatch({ type: 'reported', reporting: 'idle' })}
    >
      {OUTCOMES[reporting]}
    </Alert>
  )
}

/** What is left when a component throws. The provider inside has reported that. */
export class Crashed extends Component<PropsWithChildren> {
  override state = { hasCrashed: false }

  static getDerivedStateFromError() {
    return { hasCrashed: true }
  }

  override render() {
    if (!this.state.hasCrashed) return this.props.children
    return (
      <main className="alone" role="alert">
        <h1>Something went wrong</h1>
        <p>
          A report is on its way to us. <a href={location.href}>Reload the page</a> to go on.
        </p>
      </main>
    )
  }
}
