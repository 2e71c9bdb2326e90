import js from '@eslint/js'
import globals from 'globals'
import tseslint from 'typescript-eslint'
import { layers } from './scripts/lint-layers.js'

export default tseslint.config(
  { ignores: ['dist', '.scratch', 'test/released/*/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    plugins: { ulmus: { rules: { layers } } },
    rules: {
      'ulmus/layers': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{src,effects,adapters,devtools}/**/*.ts', 'cli/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
)
