import { engines } from './scripts/find-browser.js'
import { configOf, engineProject, hasEngine } from './scripts/test-projects.js'

export default configOf(Object.keys(engines).filter(hasEngine).map(engineProject))
