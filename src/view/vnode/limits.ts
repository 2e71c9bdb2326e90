/** How deep a view may be. Elements, components and fragments each count. The call stack sets it. */
export const MAX_DEPTH = 1024

/** How many redraws may each cause the next before that is taken for a loop. */
export const MAX_ROUNDS = 100
