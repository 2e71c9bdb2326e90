import { toProps } from 'ulmus/react'
import { useForm } from '../hooks'
import type { NewTree } from '../tree'

function Field({ label, path }: { label: string; path: keyof NewTree }) {
  const { attrs, errors, errorId } = useForm('form').field(path)
  return (
    <div>
      <label>
        {label}
        <input {...toProps(attrs)} />
      </label>
      <p className="error" id={errorId}>
        {errors[0]}
      </p>
    </div>
  )
}

export function Plant() {
  const { attrs, errors, submitting } = useForm('form')
  const problem = errors.find(({ path }) => !path)

  return (
    <>
      <title>Plant a tree</title>
      <h1>Plant a tree</h1>
      <form {...toProps(attrs)}>
        <Field label="Name" path="name" />
        <Field label="Note" path="note" />
        {problem && <p role="alert">{problem.message}</p>}
        <button>{submitting ? 'Planting…' : 'Plant'}</button>
      </form>
    </>
  )
}
