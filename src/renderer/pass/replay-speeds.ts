// The replay speeds that the console offers.
import type { ReplaySpeed } from '../../shared/run'

export const SPEEDS: { value: ReplaySpeed; label: string }[] = [
  { value: 'true', label: 'True speed' },
  { value: 'flat-out', label: 'Flat out' },
]
