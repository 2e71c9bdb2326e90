import { compose, Effect } from 'ulmus'
import { createForm } from 'ulmus/form'
import { isHttpError } from 'ulmus/http'
import { plant } from '../data'
import { router } from '../routes'
import { NewTree } from '../tree'

const form = createForm('plant', {
  schema: NewTree,
  values: { name: '', note: '' },
  submit: plant,
  errors: (error) =>
    isHttpError(error) && error.kind === 'status' && error.status === 409
      ? { name: 'That tree is planted already.' }
      : { '': 'The tree was not saved. Try again.' },
  done: () => Effect.from({ func: router.push, input: { name: 'list' } }),
})

export default compose({
  title: 'Plant a tree',
  parts: { form },
  view(_state, _dispatch, { parts }) {
    const { attrs, field, errors, submitting } = parts.form

    function viewField(label: string, path: keyof NewTree) {
      const { attrs, errors, errorId } = field(path)
      return (
        <div>
          <label>
            {label}
            <input {...attrs} />
          </label>
          <p class="error" id={errorId}>
            {errors[0]}
          </p>
        </div>
      )
    }

    return (
      <>
        <h1>Plant a tree</h1>
        <form {...attrs}>
          {viewField('Name', 'name')}
          {viewField('Note', 'note')}
          {errors.map(({ path, message }) => !path && <p role="alert">{message}</p>)}
          <button>{submitting ? 'Planting…' : 'Plant'}</button>
        </form>
      </>
    )
  },
})
