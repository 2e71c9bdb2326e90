/** The names of the handlers that a framework keeps on an element, under a symbol of this description. */
export function handlersUnder(element: Element, description: string): string[] {
  const key = Object.getOwnPropertySymbols(element).find((one) => one.description === description)
  const handlers: Record<string, unknown> = (key && Reflect.get(element, key)) ?? {}
  return Object.keys(handlers).filter((name) => handlers[name])
}
