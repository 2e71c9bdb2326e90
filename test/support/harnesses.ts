// Each adapter, as the conformance suite drives it.
import mithril from 'mithril'
import { createElmishRootComponent, m, render } from 'ulmus'
import type { Harness } from 'ulmus/conformance'
import { createElmishElement } from 'ulmus/element'
import * as forMithril from 'ulmus/mithril'
import * as forVue from 'ulmus/vue'
import * as Vue from 'vue'
import { pause } from './programs'
import { loadSvelte } from './svelte'

const drawing = (h, event: string, button) => (props) => {
  const { text, onclick } = button(props)
  return h('button', { [event]: onclick }, text)
}

export const bundled: Harness = {
  root(element, program, button) {
    const App: any = createElmishRootComponent({ ...program, view: drawing(m, 'onclick', button) })
    return (attrs) => render(element, attrs && m(App, attrs))
  },
}

export const customElement: Harness = {
  root(element, program, button) {
    const tag = `profile-${crypto.randomUUID()}`
    const view = drawing(m, 'onclick', button)
    customElements.define(
      tag,
      createElmishElement({ ...program, attrs: { user: 0, label: '' }, view }),
    )
    const node = document.createElement(tag)
    return (attrs) => {
      if (!attrs) return node.remove()
      Object.assign(node, attrs)
      if (!node.isConnected) element.append(node)
    }
  },
}

export const realMithril: Harness = {
  step: async (work) => (work(), await pause(), new Promise(requestAnimationFrame)),
  root(element, program, button) {
    const view = { view: ({ attrs }) => drawing(mithril, 'onclick', button)(attrs) }
    const App = forMithril.createElmishRootComponent({ ...program, view })
    let shown
    return (attrs) => {
      const wasMounted = shown
      shown = attrs
      if (!attrs) mithril.mount(element, null)
      else if (wasMounted) mithril.redraw.sync()
      else mithril.mount(element, { view: () => mithril(App, shown) })
    }
  },
}

/** `react` is what `loadReact` gives, and `wrapper` is `Fragment` or `StrictMode`. */
export function reactHarness(react, wrapper: string): Harness {
  const { h, React } = react
  const drawIn = (element) => {
    const root = react.createRoot(element, { onCaughtError() {} })
    return (tree) => root.render(tree && h(React[wrapper], null, tree))
  }
  const given = (value) => () => value
  return {
    step: react.step,
    root(element, program, button) {
      const App = react.createElmishRootComponent({
        ...program,
        view: drawing(h, 'onClick', button),
      })
      const draw = drawIn(element)
      return (attrs) => draw(attrs && h(App, attrs))
    },
    provider(element, program, store) {
      const own = react.createProvider(program)
      const hooks = {
        select: (selector) => given(own.useSelector(selector)),
        dispatch: own.useDispatch,
        read: (needs) => given(own.useRead(needs())),
        write: (write) => given(own.useWrite(write)),
        form: (name, key, values) => given(own.useForm(name, key(), values())),
      }
      const Drawn = React.memo(({ use, input }) => h('p', null, use(hooks, () => input)()))
      const draw = drawIn(element)
      return (probes) =>
        draw(
          probes &&
            h(
              own.Provider,
              { store },
              probes.map((probe) => h(Drawn, probe)),
            ),
        )
    },
  }
}

function vueApp(element, render) {
  const shown = Vue.shallowRef(null)
  const app = Vue.createApp(() => shown.value && render(shown.value))
  app.config.errorHandler = (error) => console.error(error)
  app.mount(element)
  return (next) => void (shown.value = next)
}

export const vue: Harness = {
  root(element, program, button) {
    const draw = drawing(Vue.h, 'onClick', button)
    const props = ['label', 'name', 'visits', 'dispatch']
    const view = Vue.defineComponent((props) => () => draw(props), { props })
    const App = forVue.createElmishRootComponent({ ...program, view })
    return vueApp(element, (attrs) => Vue.h(App, attrs))
  },
  provider(element, program, store) {
    const own: any = forVue.createProvider(program)
    const given = (ref) => () => Vue.unref(ref)
    const hooks = {
      select: (selector) => given(own.useSelector(selector)),
      dispatch: own.useDispatch,
      read: (needs) => given(own.useRead(needs)),
      write: (write) => given(own.useWrite(write)),
      form: (name, key, values) => given(own.useForm(name, key, values)),
    }
    const Drawn = Vue.defineComponent(
      (props: any) => {
        const text = props.use(hooks, () => props.input)
        return () => Vue.h('p', text())
      },
      { props: ['use', 'input'] },
    )
    return vueApp(element, (probes) =>
      Vue.h(own.Provider, { store }, () => probes.map((probe) => Vue.h(Drawn, probe))),
    )
  },
}

const SVELTE = {
  // The boundary is as the guide has it, since only a compiled component can make one.
  Button: `<script>
    import { getContext } from 'svelte'
    import { reporterOf } from 'ulmus/part'
    const props = $props()
    const button = getContext('button')
    let retry
    $effect(() => { props.name; retry?.(); retry = undefined })
    const onerror = (error, reset) => { reporterOf(props.dispatch)(error); retry = reset }
  </script>
  <svelte:boundary {onerror}><button onclick={() => button(props).onclick()}>{button(props).text}</button></svelte:boundary>`,
  Host: `<script>const { App, shown } = $props()</script>
  {#if shown.get('now')}<App {...shown.get('now')} />{/if}`,
  Provided: `<script>
    import Drawn from './Drawn.svelte'
    const { provide, store, hooks, probes } = $props()
    provide({ store })
  </script>
  {#each probes as { key, use, input } (key)}<Drawn {hooks} {use} {input} />{/each}`,
  Drawn: `<script>
    const { hooks, use, input } = $props()
    const text = use(hooks, () => input)
  </script>
  <p>{text()}</p>`,
}

export async function svelteHarness(): Promise<Harness> {
  const svelte = await loadSvelte('client', SVELTE)
  const drawIn = (target, App, context?) => {
    const shown = new svelte.SvelteMap()
    svelte.mount(svelte.Host, { target, props: { App, shown }, context })
    return (props) => void shown.set('now', props)
  }
  return {
    root(element, program, button) {
      const App = svelte.createElmishRootComponent({ ...program, view: svelte.Button })
      return drawIn(element, App, new Map([['button', button]]))
    },
    provider(element, program, store) {
      const own = svelte.createProvider(program)
      const given = (value) => () => value.current ?? ('current' in value ? undefined : value)
      const hooks = {
        select: (selector) => given(own.useSelector(selector)),
        dispatch: own.useDispatch,
        read: (needs) => given(own.useRead(needs)),
        write: (write) => given(own.useWrite(write)),
        form: (name, key, values) => given(own.useForm(name, key, values)),
      }
      const draw = drawIn(element, svelte.Provided)
      return (probes) => draw(probes && { provide: own.provide, store, hooks, probes })
    },
  }
}
