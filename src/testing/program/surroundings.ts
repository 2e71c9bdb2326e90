import type { Drawing } from './screen/tags'
import { ShownTag } from './screen/shown'
import type { Simulation } from './simulation'
import type { Surroundings } from './types'

function having<Part>(part: Part | undefined, name: string, what: string): Part {
  if (part) return part
  throw new TypeError(`There is no ${name} to read. Give the program ${what}.`)
}

export const draw = ({ screen }: Simulation): Drawing =>
  having(screen, 'page', 'a view, and browser: {}').drawing()

/** Adds getters for what is around the program. They are not enumerable, as each may have nothing to give. */
export function withSurroundings<Target extends object>(
  target: Target,
  simulation: Simulation,
): Target & Surroundings<unknown> {
  const profile = (name: string): NonNullable<Simulation['profile']> =>
    having(simulation.profile, name, 'browser: {}')
  return Object.defineProperties(target as Target & Surroundings<unknown>, {
    server: { get: () => having(simulation.server, 'server', 'a server').state },
    storage: { get: () => Object.fromEntries(profile('storage').storage.local) },
    cookies: {
      get() {
        const { device, scene } = simulation
        const kept = device.jar.filter(({ expires }) => expires > scene.now())
        return Object.fromEntries(kept.map(({ name, value }) => [name, value]))
      },
    },
    url: {
      get() {
        const { stack, address } = profile('url')
        return stack?.entries[stack.index].url ?? address?.pathname ?? '/'
      },
    },
    page: {
      get: () =>
        Object.defineProperties(new ShownTag(draw(simulation).root), {
          drawing: { value: draw(simulation) },
          title: { value: simulation.host!.page?.title, enumerable: true },
          focused: {
            get() {
              const tag = simulation.screen!.focused()
              return tag && new ShownTag(tag)
            },
          },
        }),
    },
  })
}
