import { maskSecrets, masksShown } from '../../src/history/secrets'
import { decode, type Json } from '../../src/history/value-json'
import type { PanelProps } from './props'

/** The values, encoded. They are masked if the tools were given names of secrets. */
export function shownJson(
  { history, encode }: PanelProps,
  values: readonly unknown[],
): readonly Json[] {
  const encoded = values.map((value) => encode(value))
  return masksShown(history.secrets)
    ? maskSecrets(encoded, history.secrets, history.passwords).values
    : encoded
}

/** A value as it may be shown. Those in `context` tell which of its texts are secret. */
export const shownValue = <Value>(
  props: PanelProps,
  context: readonly unknown[],
  value: Value,
): Value =>
  masksShown(props.history.secrets)
    ? (decode(shownJson(props, [...context, value]).at(-1)!) as Value)
    : value
