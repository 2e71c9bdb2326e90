<script lang="ts">
  import type { ElmishProps } from 'ulmus/svelte'
  import type { Action, Attrs, State } from './program'

  const { left, running, dispatch }: ElmishProps<State, Action, Attrs> = $props()
</script>

<div class="row">
  <span class="count" role="timer">{left}</span>
  <button class="primary" onclick={() => dispatch('toggled')}>{running ? 'Pause' : 'Start'}</button>
  <button onclick={() => dispatch('reset')}>Reset</button>
</div>
