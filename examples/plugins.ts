import { ulmus } from 'ulmus/vite'
import { boardServer } from './board/server/plugin'
import { conduitServer } from './conduit/server/plugin'
import { helpdeskServer } from './helpdesk/server/plugin'
import { likesServer } from './like/plugin'
import { serverRendering } from './server/plugin'

export const plugins = [
  ulmus(),
  boardServer(),
  conduitServer(),
  helpdeskServer('/helpdesk'),
  likesServer(),
  serverRendering(),
]
