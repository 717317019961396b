import type { Tone } from './tone'

export interface Fact {
  label: string
  value: string
  /** Only for a value that asks for attention. */
  tone?: Tone
  /** What the label means, for a newcomer. */
  help?: string
}
