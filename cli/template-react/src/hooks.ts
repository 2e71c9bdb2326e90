import { createProvider } from 'ulmus/react'
import { program } from './program'

export const { Provider, useSelector, useDispatch, useRead, useForm } = createProvider(program)
