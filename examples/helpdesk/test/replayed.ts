import { helpdesk } from './world'

/** The app with its screen, for `ulmus replay --app`. */
export const program = helpdesk(0)
