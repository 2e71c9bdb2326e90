// @vitest-environment jsdom
import { h, render } from 'preact'
import { memo } from 'preact/compat'
import { act } from 'preact/test-utils'
import { conformance, type Harness, type Probe, type ProbeHooks } from 'ulmus/conformance'
import { test } from 'vitest'
import { createProvider, createRoot } from './preact-adapter'

/** A hook's result, as the function that the suite asks for. */
const given = (value: unknown) => () => value as never

const harness: Harness = {
  async step(work) {
    await act(work)
    await act(() => new Promise((resolve) => setTimeout(resolve)))
  },

  root(element, program, button) {
    function view(props: object) {
      const { text, onclick } = button(props)
      return h('button', { onClick: onclick }, text)
    }
    const Root = createRoot({ ...program, view })
    return (attrs) => render(attrs && h(Root, attrs), element)
  },

  provider(element, program, store) {
    const { Provider, ...own } = createProvider(program)
    const hooks: ProbeHooks = {
      select: (selector) => given(own.useSelector(selector as never)),
      dispatch: own.useDispatch,
      read: (needs) => given(own.useRead(needs())),
      write: (write) => given(own.useWrite(write)),
      form: (name, key, values) => given(own.useForm(name, key(), values())),
    }
    const Drawn = memo(({ use, input }: Probe) => h('p', null, use(hooks, () => input)()))
    return (probes) =>
      render(
        probes &&
          h(
            Provider,
            { store },
            probes.map((probe) => h(Drawn, probe)),
          ),
        element,
      )
  },
}

for (const [name, check] of conformance(harness)) test(name, check)
