import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const onPath = (names) =>
  names
    .flatMap((name) =>
      (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
    )
    .find(existsSync)

/** The path of Chromium or Chrome, from CHROME_PATH or PATH, or undefined. */
function findChromium() {
  const chosen = process.env.CHROME_PATH
  if (!chosen) {
    return onPath([
      'chromium',
      'chromium-browser',
      'google-chrome',
      'google-chrome-stable',
      'chrome',
      'chrome.exe',
    ])
  }
  if (existsSync(chosen)) return chosen
  throw new Error(`CHROME_PATH is ${chosen}, and there is no such file. Correct it or unset it.`)
}

/** The path of Firefox, from FIREFOX_PATH or PATH, or undefined. */
const findFirefox = () => process.env.FIREFOX_PATH || onPath(['firefox-esr', 'firefox'])

/** The path of WebKitGTK's WebDriver server, if `xvfb-run` is there to give it a display. */
export const findWebKitDriver = () => onPath(['xvfb-run']) && onPath(['WebKitWebDriver'])

/** How each engine is found, and what to do when it is not. */
export const engines = {
  chromium: {
    find: findChromium,
    advice: 'Install Chromium or Chrome (apt-get install chromium), or set CHROME_PATH.',
  },
  firefox: {
    find: findFirefox,
    advice: 'Install Firefox (apt-get install firefox-esr), or set FIREFOX_PATH.',
  },
  webkit: {
    find: findWebKitDriver,
    advice: 'Install WebKitGTK (apt-get install webkit2gtk-driver xvfb xauth).',
  },
}
