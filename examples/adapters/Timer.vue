<script setup lang="ts">
import type { Dispatch } from 'ulmus'
import type { Action } from './program'

defineProps<{ left: number; running: boolean; dispatch: Dispatch<Action> }>()
</script>

<template>
  <div class="row">
    <span class="count" role="timer">{{ left }}</span>
    <button class="primary" @click="dispatch('toggled')">{{ running ? 'Pause' : 'Start' }}</button>
    <button @click="dispatch('reset')">Reset</button>
  </div>
</template>
