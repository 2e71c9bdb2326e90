// The type of the option `holds`.
declare const held: unique symbol

/** A kind of record of which a `Value` can be a copy. */
export interface HeldRecord<Value> {
  readonly [held]: (copy: Value) => void
}

export type HeldFields<Value> = { readonly [Field in keyof Value]?: Holds<Value[Field]> }

type HeldIn<Value> = [Value] extends [readonly (infer Member)[]]
  ? readonly [Holds<Member>]
  : HeldRecord<Value> | ([Value] extends [object] ? HeldFields<Value> & { [held]?: never } : never)

/** Where a value holds records: a kind of record, a list of one such shape, or an object of them. */
export type Holds<Value> = unknown extends Value ? object : HeldIn<NonNullable<Value>>
