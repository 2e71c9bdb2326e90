<script setup>
import { ref } from 'vue'
import { plant, trees } from './trees'
import { useRead, useWrite } from './vue'

const all = useRead(trees.of())
const planting = useWrite(plant)
const isOpen = ref(false)
const name = ref('')
const clicks = ref(0)
const isBroken = ref(false)

function fail(place) {
  throw new Error(`In ${place}`)
}
function save() {
  planting.send(name.value)
  isOpen.value = false
}
</script>

<template>
  <li v-for="tree in all.value" :key="tree">{{ tree }}</li>
  <div @click="clicks++"><button @click="isOpen = true">New</button></div>
  <output>{{ clicks }}</output>
  <button @click="fail('a handler')">a handler</button>
  <button @click="isBroken = true">{{ isBroken ? fail('a render') : 'a render' }}</button>
  <Teleport to="body">
    <Transition :duration="200">
      <form v-if="isOpen" @submit.prevent="save">
        <input v-model="name" aria-label="Name" />
        <button>Plant</button>
      </form>
    </Transition>
  </Teleport>
</template>
