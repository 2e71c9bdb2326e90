/** @jsxImportSource react */
import { Alert } from '@mantine/core'
import type { FormView } from 'ulmus/form'

/** The messages that belong to no field, such as the server's. */
export const FormErrors = ({ errors }: Pick<FormView<unknown>, 'errors'>) =>
  errors
    .filter(({ path }) => !path)
    .map(({ id, message }) => (
      <Alert key={id} color="red">
        {message}
      </Alert>
    ))
