<script>
  const { count } = $props()
</script>

<p>{'*'.repeat(count)}</p>

<style>
  p {
    color: gold;
  }
</style>
