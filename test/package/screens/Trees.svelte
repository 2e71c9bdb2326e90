<script>
  import { fade } from 'svelte/transition'
  import { provide, useRead, useWrite } from './svelte'
  import { plant, trees } from './trees'

  const { store } = $props()
  // svelte-ignore state_referenced_locally
  provide({ store })
  const all = useRead(trees.of())
  const planting = useWrite(plant)
  let isOpen = $state(false)
  let name = $state('')
  let clicks = $state(0)
  let isBroken = $state(false)

  function fail(place) {
    throw new Error(`In ${place}`)
  }
  function save(event) {
    event.preventDefault()
    planting.send(name)
    isOpen = false
  }
</script>

{#each all.current.value ?? [] as tree (tree)}<li>{tree}</li>{/each}
<!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions -->
<div onclick={() => clicks++}><button onclick={() => (isOpen = true)}>New</button></div>
<output>{clicks}</output>
<button onclick={() => fail('a handler')}>a handler</button>
<button onclick={() => (isBroken = true)}>{isBroken ? fail('a render') : 'a render'}</button>
{#if isOpen}
  <form transition:fade onsubmit={save}>
    <input bind:value={name} aria-label="Name" />
    <button>Plant</button>
  </form>
{/if}
