<script>
  import '../style.css'

  const { children } = $props()
</script>

<nav><a href="/">Trees</a><a href="/plant">Plant a tree</a></nav>
<main>{@render children()}</main>
