// @vitest-environment node
import { testProgram } from 'ulmus/testing'
import { svelteScreen } from 'ulmus/testing/svelte'
import { vueScreen } from 'ulmus/testing/vue'
import { expect, test } from 'vitest'
import { program } from './trees'

test('with no DOM environment, Vue says what to set', () => {
  expect(() => testProgram({ ...program, screen: vueScreen() })).toThrow('test.environment')
})

test("with Svelte's server build, the error says what to set", () => {
  expect(() => testProgram({ ...program, screen: svelteScreen() })).toThrow('resolve.conditions')
})
