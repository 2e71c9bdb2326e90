// Made-up tickets of a made-up tree nursery. They are the same on every start.
import type { Message } from '../chat/model'
import { PRIORITIES, type Status, type Ticket } from '../model'

export interface Db {
  /** The ticket with the id `n` is at `n - 1`. */
  tickets: Ticket[]
  /** The first `samples` tickets start with `talk` made-up messages each. */
  samples: number
  talk: number
  /** Those that users have sent since. */
  messages: Message[]
  /** The name of each session's user. */
  sessions: Record<string, string>
}

const TREES = ['oak', 'maple', 'birch', 'willow', 'cedar', 'rowan', 'larch', 'hazel', 'linden']
const TROUBLES = [
  [
    'My TREE arrived upside down',
    'The roots wave at the neighbours. Should I turn the tree, or the garden?',
  ],
  ['The TREE drops its leaves', 'It did the same last autumn. I would like one that keeps them.'],
  ['Invoice lists one TREE twice', 'I have counted several times, and there is only the one.'],
  ['A squirrel has claimed the TREE', 'It shows no receipt, and will not discuss the matter.'],
  ['Wrong TREE delivered', 'I ordered the tall one from the picture. This one reaches my knee.'],
  ['When will the TREE give shade?', 'We have a picnic on Saturday, and it was planted on Monday.'],
  ['The TREE leans towards the sea', 'We live a long way inland, so I wonder how it knows.'],
]
const CUSTOMERS = ['Acorn', 'Bramble', 'Catkin', 'Fern', 'Moss'].map((name) => `Sample ${name}`)
const AGENTS = ['Robin', 'Wren', 'Finch']
const STATUS_SHARES: readonly Status[] = ['open', 'closed', 'pending', 'closed', 'open']
const FIRST_DAY = Date.UTC(2024, 0, 1)
const BETWEEN_TICKETS = 3 * 3_600_000

function ticketAt(index: number, count: number): Ticket {
  const pick = <Value>(list: readonly Value[], stride = 1): Value =>
    list[Math.floor(index / stride + index) % list.length]
  const [subject, description] = TROUBLES[index % TROUBLES.length]
  const age = count - index
  return {
    id: index + 1,
    subject: `${subject.replace('TREE', TREES[index % TREES.length])} (order ${10_001 + index})`,
    description,
    status: pick(STATUS_SHARES, 7),
    priority: pick(PRIORITIES, 3),
    assignee: age <= 48 && age % 4 === 0 ? AGENTS[(age / 4) % AGENTS.length] : null,
    requester: pick(CUSTOMERS, 2),
    opened: new Date(FIRST_DAY + index * BETWEEN_TICKETS).toISOString().slice(0, 10),
  }
}

const TALK = [
  'Is there any news about my tree?',
  'We are looking into it. Has anything changed since yesterday?',
  'It has grown a little, I think. It is hard to tell from the kitchen.',
  'That is a good sign. Could you measure it at noon, and again at dusk?',
  'I did. It was the same height both times, but its shadow was not.',
  'Thank you. I have passed both figures on to our growers.',
]

export const sampleMessages = ({ samples, talk }: Db, { id, requester }: Ticket): Message[] =>
  Array.from({ length: id <= samples ? talk : 0 }, (_, index) => ({
    id: `sample-${index + 1}`,
    ticket: id,
    number: index + 1,
    author: index % 2 ? AGENTS[id % AGENTS.length] : requester,
    text: `Day ${index + 1}: ${TALK[index % TALK.length]}`,
  }))

export const createDb = (count = 5000, talk = 65): Db => ({
  samples: count,
  talk,
  messages: [],
  tickets: Array.from({ length: count }, (_, index) => ticketAt(index, count)),
  sessions: {},
})
