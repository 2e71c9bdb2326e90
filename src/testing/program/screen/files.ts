const TYPES: Readonly<Record<string, string>> = {
  txt: 'text/plain',
  csv: 'text/csv',
  json: 'application/json',
  pdf: 'application/pdf',
  png: 'image/png',
  jpg: 'image/jpeg',
}

/** The `files` of an input in which this name was chosen. The file's text is its name. */
export function filesNamed(name: string): File[] {
  const type = TYPES[name.split('.').pop()!] ?? ''
  const files = name ? [new File([name], name, { type, lastModified: 0 })] : []
  return Object.assign(files, { item: (index: number) => files[index] ?? null })
}

/** The name of a file that an input with this `accept` takes. */
export function fileFor(accept: unknown): string {
  const [first] = `${accept ?? ''}`.split(',').map((part) => part.trim().replace('*', ''))
  const known = Object.keys(TYPES).find((extension) => TYPES[extension].startsWith(first))
  return first.startsWith('.') ? `file${first}` : `file.${known ?? 'bin'}`
}
