/** The nonce that Vite's `html.cspNonce` puts in the page. Without it a strict policy refuses our styles. */
export const pageNonce = (): string | undefined =>
  document.querySelector<HTMLElement>('meta[property=csp-nonce]')?.nonce || undefined

export const styleElement = (textContent = ''): HTMLStyleElement =>
  Object.assign(document.createElement('style'), { nonce: pageNonce() ?? '', textContent })
