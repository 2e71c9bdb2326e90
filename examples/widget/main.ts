import { type Children, m, mount, redraw, runProgram } from 'ulmus'
import { insertDebugger, insertPanel } from 'ulmus/devtools'
import { Calendar } from './calendar'
import { type Action, init, type State, update } from './program'

const store = insertPanel()(insertDebugger()<State, Action>(runProgram))({ init, update })
const { getState, dispatch } = store

function Picker(): Children {
  const { day, open } = getState()
  return [
    m('h2', 'First root'),
    open &&
      day && [
        m('label[for=day]', 'Planting day (↓ enters the calendar)'),
        m(Calendar, { id: 'day', day, onPick: (day) => dispatch({ type: 'picked', day }) }),
      ],
    m(
      'button',
      { onclick: () => dispatch({ type: 'toggled' }) },
      open ? 'Hide the calendar' : 'Show the calendar',
    ),
  ]
}

function Summary(): Children {
  const { day } = getState()
  const move = (days: number, text: string): Children =>
    m('button', { onclick: () => dispatch({ type: 'moved', days }) }, text)
  return [
    m('h2', 'Second root'),
    m(
      'output',
      day && new Date(day).toLocaleDateString('en-GB', { dateStyle: 'full', timeZone: 'UTC' }),
    ),
    m('.row', move(-7, 'A week earlier'), move(7, 'A week later')),
  ]
}

mount(document.getElementById('picker')!, Picker)
mount(document.getElementById('summary')!, Summary)
// The widget's events do not pass through the renderer, so the store asks for the redraw.
store.subscribe(() => redraw())
