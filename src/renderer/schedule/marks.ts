import type { Pass } from '../../shared/orbit'
import { fixed } from '../text/quantities'
import type { Tone } from '../ui/tone'

export interface Mark {
  tone: Tone
  label: string
  sentence: string
}

/** What speaks against a pass, the gravest first. */
export function marksOf(pass: Pass): Mark[] {
  const others = pass.overlaps.map(({ satellite }) => satellite).join(' and ')
  const marks: [unknown, Tone, string, string][] = [
    [pass.retired, 'warning', 'Retired', `${pass.satellite} is retired, and no broadcast is expected.`],
    [pass.outage, 'fault', 'Outage', `An outage is announced. ${pass.outage?.notice ?? ''}`],
    [pass.radioTooSlow, 'fault', 'Radio too slow', `The radio's sample rate is too low for ${pass.satellite}.`],
    [others, 'warning', 'Overlap', `It shares the sky and the frequency with ${others}.`],
    [pass.basis.stale, 'warning', 'Old orbit', `The elements are ${fixed(pass.basis.ageDays, 0)} days from this pass.`],
    [pass.blocked.length, 'info', 'Blocked', 'Part of it is behind the horizon profile.'],
    [pass.cutShort, 'info', 'Cut short', 'The orbit data covers only part of it.'],
  ]
  return marks.filter(([applies]) => applies).map(([, tone, label, sentence]) => ({ tone, label, sentence }))
}
