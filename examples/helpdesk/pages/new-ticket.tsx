/** @jsxImportSource react */
import {
  Alert,
  Anchor,
  Button,
  Group,
  Loader,
  NativeSelect,
  Paper,
  Stack,
  Text,
  Textarea,
  TextInput,
  Title,
} from '@mantine/core'
import { Link } from 'react-router'
import type { Field, StepsView } from 'ulmus/form'
import { toProps } from 'ulmus/react'
import { FormErrors } from '../components/form-errors'
import { useDispatch, useForm, useSelector } from '../hooks'
import { MAX_TREES, type NewTicket, TOPICS } from '../new-ticket/model'

type Props = { form: StepsView<NewTicket> }

const propsOf = ({ attrs, errors }: Field<string> | Field<number>) => ({
  ...toProps(attrs),
  error: errors[0],
})

const choices = (names: readonly string[]) => [{ value: '', label: 'Choose…' }, ...names]

function Customer({ form }: Props) {
  const order = form.field('order')
  return (
    <>
      <TextInput label="Customer" {...propsOf(form.field('requester'))} />
      <TextInput
        label="Order number"
        description="The sample orders are 10001 to 15000."
        inputMode="numeric"
        rightSection={order.checking && <Loader size="xs" role="status" aria-label="Checking" />}
        {...propsOf(order)}
      />
    </>
  )
}

function Problem({ form }: Props) {
  const category = form.field('category')
  return (
    <>
      <Group grow align="start">
        <NativeSelect label="Category" data={choices(Object.keys(TOPICS))} {...propsOf(category)} />
        <NativeSelect
          label="Topic"
          data={choices(TOPICS[category.value] ?? [])}
          disabled={!category.value}
          {...propsOf(form.field('topic'))}
        />
      </Group>
      <TextInput label="Subject" {...propsOf(form.field('subject'))} />
      <Textarea label="Description" rows={4} {...propsOf(form.field('description'))} />
    </>
  )
}

function Trees({ form }: Props) {
  const { rows, add, remove } = form.list('trees')
  return (
    <>
      <Text size="sm" c="dimmed">
        Which trees is it about?
      </Text>
      {rows.map(({ key, path }, index) => (
        <div key={key} className="tree" role="group" aria-label={`Row ${index + 1}`}>
          <TextInput label="Tree" {...propsOf(form.field(`${path}.name`))} />
          <TextInput label="Count" inputMode="numeric" {...propsOf(form.field(`${path}.count`))} />
          <Button variant="default" disabled={rows.length === 1} onClick={() => remove(index)}>
            Remove
          </Button>
        </div>
      ))}
      <Button
        variant="default"
        mr="auto"
        disabled={rows.length >= MAX_TREES}
        onClick={() => add({ name: '', count: 1 })}
      >
        Add a tree
      </Button>
    </>
  )
}

const STEPS = [
  { name: 'Customer', Fields: Customer },
  { name: 'Problem', Fields: Problem },
  { name: 'Trees', Fields: Trees },
]

function Opened() {
  const id = useSelector(({ opened }) => opened)
  const dispatch = useDispatch()
  const dismiss = () => dispatch({ type: 'openedSeen' })
  if (!id) return null
  return (
    <Alert withCloseButton closeButtonLabel="Dismiss" onClose={dismiss}>
      You have opened{' '}
      <Anchor
        component={Link}
        to={`/tickets/${id}`}
        inherit
        c="inherit"
        underline="always"
        onClick={dismiss}
      >
        ticket {id}
      </Anchor>
      .
    </Alert>
  )
}

export function NewTicketPage() {
  const form = useForm('newTicket')
  const { Fields } = STEPS[form.step]
  return (
    <Stack maw="40rem">
      <title>New ticket · Help desk</title>
      <Title order={1} size="h2">
        New ticket
      </Title>
      <Opened />
      <Paper component="form" aria-label="New ticket" withBorder p="lg" {...toProps(form.attrs)}>
        <Stack>
          <ol className="steps">
            {STEPS.map(({ name }, step) => (
              <li key={name} aria-current={step === form.step && 'step'}>
                {name}
              </li>
            ))}
          </ol>
          <Fields form={form} />
          <FormErrors errors={form.errors} />
          <Group justify="space-between">
            <Button variant="default" disabled={!form.step} onClick={form.back}>
              Back
            </Button>
            <Button type="submit">{form.isLastStep ? 'Open ticket' : 'Next'}</Button>
          </Group>
        </Stack>
      </Paper>
    </Stack>
  )
}
