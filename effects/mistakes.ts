// Types that make the errors of `Effect.from` short, and have their first line name the mistake.

/** Infers which fields are given, and from `Also`. It checks nothing: the first branch is never taken. */
export type Having<Fields extends PropertyKey, Also = unknown> = [Fields, 0] extends [unknown, 1]
  ? { readonly [Name in Fields]?: unknown } & Also
  : unknown

/**
 * The type of `this` for a call with these fields: a sentence if `input` is missing. TypeScript
 * checks `this` first, and prints that sentence without the types of the options.
 */
export type UnlessInputIsMissing<Fields, Input> = 'input' extends Fields
  ? unknown
  : undefined extends Input
    ? unknown
    : [Input] extends [void]
      ? unknown
      : 'The function takes an argument. Give it as input'
