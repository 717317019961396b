// The type of one labelled value in a `FactList`.
import type { ColourName } from './theme'
import type { Severity } from './severity'

export interface Fact {
  label: string
  value: string
  /** Only for a value that asks for attention. */
  tone?: Severity
  /** The colour of its mark on a scale nearby. */
  mark?: ColourName
  /** What the label means, for a newcomer. */
  help?: string
}
