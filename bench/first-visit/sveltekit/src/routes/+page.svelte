<script>
  const { data } = $props()
</script>

<svelte:head><title>Trees</title></svelte:head>

<h1>Trees</h1>
<ul>
  {#each data.trees as { id, name, note } (id)}
    <li><strong>{name}</strong> <span>{note}</span></li>
  {/each}
</ul>
