import { transformFileAsync } from '@babel/core'
import solidPreset from 'babel-preset-solid'

/** An esbuild plugin that compiles each `solid.jsx` as Solid's own tools do. */
export const solidCompiler = {
  name: 'solid',
  setup: (build) =>
    build.onLoad({ filter: /solid\.jsx$/ }, async ({ path }) => ({
      contents: (await transformFileAsync(path, { presets: [solidPreset] })).code,
    })),
}
