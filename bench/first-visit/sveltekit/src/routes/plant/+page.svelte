<script>
  import { enhance } from '$app/forms'

  const { form } = $props()
</script>

<svelte:head><title>Plant a tree</title></svelte:head>

<h1>Plant a tree</h1>
<form method="POST" use:enhance>
  {#each [['Name', 'name'], ['Note', 'note']] as [label, name] (name)}
    <div>
      <label>{label} <input {name} value={form?.values[name] ?? ''} /></label>
      <p class="error">{form?.errors[name] ?? ''}</p>
    </div>
  {/each}
  <button>Plant</button>
</form>
