/**
 * Whether an error is of a class that the language throws for a mistake in the code. A bare `fetch`
 * throws a TypeError for the network too, where `ulmus/http` throws an error of its own.
 */
export const isProgrammingError = (error: unknown): boolean =>
  error instanceof ReferenceError || error instanceof TypeError
