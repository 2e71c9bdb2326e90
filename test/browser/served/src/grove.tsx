import { compose } from 'ulmus'
import './grove.css'

export const Grove = compose({ view: (_, __, { inner }) => <section>{inner}</section> })
