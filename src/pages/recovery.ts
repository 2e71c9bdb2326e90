// A second try at a page's code. After a new deploy the old files are gone, and a browser may
// remember a failed import, so only a new document can have the page.

type Load = () => Promise<unknown>

/** Vite 6 and 7 ask for a style sheet only once, even if that fails. */
const failedSheets = new Set<HTMLLinkElement>()

function noteFailure({ target }: Event): void {
  if (target instanceof HTMLLinkElement && target.rel === 'stylesheet') failedSheets.add(target)
}

export const watchSheets = (): void =>
  globalThis.document?.addEventListener('error', noteFailure, true)

const loadAgain = (link: HTMLLinkElement): Promise<unknown> =>
  new Promise((onload, reject) => {
    failedSheets.delete(link)
    if (!link.isConnected) return onload(null)
    const onerror = (): void => reject(new Error(`${link.href} could not be loaded.`))
    link.replaceWith(Object.assign(link.cloneNode(), { onload, onerror }))
  })

/** During an outage, a reload would put the browser's error page in the app's place. */
async function reloadIfServed(url: string, signal: AbortSignal): Promise<void> {
  const { ok } = await fetch(location.href, {
    cache: 'no-store',
    headers: { accept: 'text/html' },
    signal,
  })
  // A router in memory mode does not have its URL in the address bar.
  if (!ok || !location.href.endsWith(url)) return
  // WebKit remembers a failed preload even through a reload, until the file is fetched anew.
  const preloads = document.querySelectorAll<HTMLLinkElement>('link[rel=modulepreload]')
  await Promise.allSettled(
    [...preloads].map(({ href }) => fetch(href, { cache: 'reload', signal })),
  )
  if (!signal.aborted) location.reload()
}

/**
 * `load`, for after a failure. If this page's code fails `again`, the document is reloaded. Where no
 * page is shown, as after such a reload, that takes the user's own press, so it cannot loop.
 */
export const recovering =
  (load: Load, url: string, again: boolean, hasPage: boolean) =>
  async (_: unknown, { signal }: { readonly signal: AbortSignal }): Promise<unknown> => {
    const mayReload = again && (hasPage || navigator.userActivation?.isActive)
    try {
      const sheets = Promise.all([...failedSheets].map(loadAgain))
      // Unless this page has failed before, the failed style sheets may belong to another page.
      await (again ? sheets : sheets.catch(() => {}))
      return await load()
    } catch (error) {
      if (mayReload) await reloadIfServed(url, signal).catch(() => {})
      throw error
    }
  }
