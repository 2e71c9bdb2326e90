import './other.css'

export const view = () => <h1>Other</h1>
