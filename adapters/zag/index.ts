export { portal } from './portal'
export { widget } from './widget'
