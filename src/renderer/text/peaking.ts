// What peaking is doing, in the console's words.
import type { PeakingState } from '../../shared/pointing-model'
import { degrees, fixed } from './quantities'

export const PEAKING_LABELS: Record<PeakingState['phase'], string> = {
  waiting: 'Listening',
  searching: 'Searching',
  peaking: 'Peaking',
  holding: 'Holding',
}

export function peakingText({ phase, offsetDeg, lateS }: PeakingState): string {
  if (phase === 'waiting' || phase === 'searching') return PEAKING_LABELS[phase]
  const timing = `${fixed(Math.abs(lateS), 1, ' s')} ${lateS < 0 ? 'early' : 'late'}`
  return `${PEAKING_LABELS[phase]}: ${degrees(offsetDeg, 2)} off, ${timing}`
}
