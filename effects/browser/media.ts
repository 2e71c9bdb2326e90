import type { AnyAction, Dispatch } from '../../src/program/effect'
import { Sub } from '../../src/program/subscription'

function watchMedia(dispatch: Dispatch<boolean>, query: string): () => void {
  const list = matchMedia(query)
  const tell = (): void => dispatch(list.matches)
  list.addEventListener('change', tell)
  tell()
  return () => list.removeEventListener('change', tell)
}

/** A subscription to a media query: whether it matches now, and then each change. */
export const onMedia = <Action extends AnyAction>(
  query: string,
  toAction: (matches: boolean) => Action,
): Sub<Action, 'media'> =>
  Sub.map(toAction, Sub.from({ key: 'media', input: query, start: watchMedia }))
