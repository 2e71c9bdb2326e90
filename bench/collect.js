/** Runs a `major` or a `minor` garbage collection in a page. */
export const collect = (type) => (type === 'minor' ? window.gc({ type }) : window.gc())
