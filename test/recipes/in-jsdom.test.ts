// @vitest-environment jsdom
import { runRecipes } from '../support/recipes'

runRecipes('jsdom')
