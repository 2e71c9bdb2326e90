/** The least that a router does, for the apps that have none. `show` gets each new path. */
export function followLinks(show) {
  addEventListener('popstate', () => show(location.pathname))
  return (event) => {
    event.preventDefault()
    history.pushState(null, '', event.currentTarget.href)
    scrollTo(0, 0)
    show(location.pathname)
  }
}
