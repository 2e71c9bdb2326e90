/** Properties that have other values for a while. */
export type Overrides = readonly (readonly [
  target: object,
  name: PropertyKey,
  descriptor: PropertyDescriptor | undefined,
])[]

/** Sets the properties, and returns the overrides that put them back. */
export const override = (overrides: Overrides): Overrides =>
  overrides.map(([target, name, descriptor]) => {
    const before = Object.getOwnPropertyDescriptor(target, name)
    if (descriptor) Object.defineProperty(target, name, descriptor)
    else Reflect.deleteProperty(target, name)
    return [target, name, before]
  })

export const overridesOf = (target: object, members: object): Overrides =>
  Object.entries(members).map(([name, value]) => [
    target,
    name,
    { value, configurable: true, writable: true },
  ])

/** Undoes what `patch` does to the targets, and returns the overrides that do it again. */
export function recordOverrides(targets: readonly object[], patch: () => void): Overrides {
  const before = targets.map((target) => Object.getOwnPropertyDescriptors(target))
  patch()
  return override(
    targets.flatMap((target, index) =>
      Object.entries(Object.getOwnPropertyDescriptors(target)).flatMap(([name, now]): Overrides => {
        const old = Object.hasOwn(before[index], name) ? before[index][name] : undefined
        return old && Object.is(old.value, now.value) && old.get === now.get && old.set === now.set
          ? []
          : [[target, name, old]]
      }),
    ),
  )
}
