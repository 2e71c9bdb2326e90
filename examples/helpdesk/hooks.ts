import { createProvider } from 'ulmus/react'
import { program } from './program'
import { reporter } from './reports/reporter'

export const { Provider, useDispatch, useForm, useRead, useSelector, useWrite } = createProvider({
  ...program,
  transformProgram: reporter,
})
