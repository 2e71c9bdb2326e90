<script setup>
defineProps(['count'])
</script>

<template>
  <p>{{ '*'.repeat(count) }}</p>
</template>

<style scoped>
p {
  color: gold;
}
</style>
