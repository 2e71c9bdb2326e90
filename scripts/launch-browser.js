import { chromium, firefox } from 'playwright-core'
import { engines } from './find-browser.js'

function pathOf(name) {
  const path = engines[name].find()
  if (!path) throw new Error(`No browser was found. ${engines[name].advice}`)
  return path
}

const DISABLED_FEATURES = [
  // Each window would start a process to draw its toolbar, which doubles the cost of a new page.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI',
  // The flag replaces Playwright's own. It needs these off to follow a page,
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,HttpsUpgrades',
  'ThirdPartyStoragePartitioning,BlockOriginHeaderModificationOnRedirect,AvoidCorsURLLoaderRestartOnRedirect',
  // and these to keep the browser off the network.
  'DialMediaRouteProvider,GlobalMediaControls,MediaRouter,LensOverlay,Translate,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled',
]

/** Starts headless Chromium. */
export const launchBrowser = (args = []) =>
  chromium.launch({
    executablePath: pathOf('chromium'),
    args: ['--disable-gpu', '--disable-quic', `--disable-features=${DISABLED_FEATURES}`, ...args],
    // Users have neither of these flags, and each hides faults.
    ignoreDefaultArgs: ['--disable-ipc-flooding-protection', '--disable-back-forward-cache'],
  })

// This channel drives a stock Firefox, over WebDriver BiDi.
// playwright-core is held at 1.64, because 1.66 sends a command that Firefox ESR 153 lacks.
export const launchFirefox = () =>
  firefox.launch({ channel: 'moz-firefox', executablePath: pathOf('firefox') })
