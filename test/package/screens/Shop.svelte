<script>
  const { status, dispatch } = $props()
</script>

<button disabled={status !== 'ready'} onclick={() => dispatch('paying')}>Pay</button>
