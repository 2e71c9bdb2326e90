import { runRecipes } from '../support/recipes'

runRecipes('node')
