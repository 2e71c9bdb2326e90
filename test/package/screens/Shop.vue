<script setup>
defineProps(['status', 'dispatch'])
</script>

<template>
  <button :disabled="status !== 'ready'" @click="dispatch('paying')">Pay</button>
</template>
