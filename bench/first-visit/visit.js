// What one visitor on a slow phone meets.

const NETWORK = {
  offline: false,
  latency: 150,
  downloadThroughput: 200_000,
  uploadThroughput: 94_000,
}
const CPU_SLOWDOWN = 4
const POINTING = 300

/** Runs in the page. It clicks the link to the page itself, until the app takes such a click. */
function probeLinks() {
  const probe = () => {
    const link = document.querySelector('nav a[href="/"]')
    const last = (event) => {
      if (event.defaultPrevented) window.handledAt = performance.now()
      event.preventDefault()
    }
    addEventListener('click', last)
    link?.click()
    removeEventListener('click', last)
    if (!window.handledAt) setTimeout(probe, 5)
  }
  probe()
}

/** Runs in the page. It resolves to the time from a click on the link until its form is in the page. */
const timeLazyPage = () =>
  new Promise((resolve) => {
    const start = performance.now()
    new MutationObserver(() => {
      if (document.querySelector('form')) resolve(performance.now() - start)
    }).observe(document.body, { childList: true, subtree: true })
    document.querySelector('nav a[href="/plant"]').click()
  })

export async function firstVisit(browser, origin) {
  const context = await browser.newContext()
  try {
    const page = await context.newPage()
    const protocol = await context.newCDPSession(page)
    let bytes = 0
    protocol.on('Network.loadingFinished', ({ encodedDataLength }) => (bytes += encodedDataLength))
    await protocol.send('Network.enable')
    await protocol.send('Network.emulateNetworkConditions', NETWORK)
    await protocol.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN })
    await page.addInitScript(probeLinks)
    await page.goto(origin, { waitUntil: 'networkidle' })
    const handled = await (await page.waitForFunction(() => window.handledAt)).jsonValue()
    const firstBytes = bytes

    await page.getByRole('link', { name: 'Plant a tree' }).hover()
    await page.waitForTimeout(POINTING)
    return { bytes: firstBytes, handled, lazy: await page.evaluate(timeLazyPage) }
  } finally {
    await context.close()
  }
}

export async function savesWithNoScript(browser, origin) {
  const context = await browser.newContext({ javaScriptEnabled: false })
  try {
    const page = await context.newPage()
    await page.goto(`${origin}/plant`)
    await page.getByLabel('Name').fill('Rowan')
    await page.getByRole('button', { name: 'Plant' }).click()
    await page.waitForLoadState()
    return (await (await fetch(`${origin}/api/trees`)).text()).includes('Rowan')
  } finally {
    await context.close()
  }
}
