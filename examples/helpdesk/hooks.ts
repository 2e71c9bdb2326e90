import { createProvider } from 'ulmus/react'
import { program } from './program'

export const { Provider, useDispatch, useForm, useRead, useSelector, useWrite } =
  createProvider(program)
