// The warning badges of a predicted pass: outage, overlap, old orbit, too little margin and the like.
import type { Pass } from '../../shared/orbit'
import { describePassMargin, fallsShort, hasPenalty } from '../../shared/pass-margin'
import { fixed } from '../text/quantities'
import type { Severity } from '../ui/severity'

export interface PassWarning {
  tone: Severity
  label: string
  sentence: string
}

function marginWarning({ satellite, outlook }: Pass): PassWarning | null {
  if (!outlook) return null
  const sentence = `${describePassMargin(satellite, outlook)}.`
  if (!outlook.works) return { tone: 'fault', label: 'Radio too slow', sentence }
  if (fallsShort(outlook)) return { tone: 'warning', label: 'Too weak', sentence }
  return hasPenalty(outlook) ? { tone: 'info', label: `Needs +${fixed(outlook.penaltyDb, 1)} dB`, sentence } : null
}

const SEVERITY_ORDER: Severity[] = ['fault', 'warning', 'info']

/** What speaks against a pass, the gravest first. */
export function passWarningsOf(pass: Pass): PassWarning[] {
  const others = pass.overlaps.map(({ satellite }) => satellite).join(' and ')
  const candidates: [unknown, Severity, string, string][] = [
    [pass.retired, 'warning', 'Retired', `${pass.satellite} is retired, and no broadcast is expected.`],
    [pass.outage, 'fault', 'Outage', `An outage is announced. ${pass.outage?.notice ?? ''}`],
    [others, 'warning', 'Overlap', `It shares the sky and the frequency with ${others}.`],
    [pass.basis.stale, 'warning', 'Old orbit', `The elements are ${fixed(pass.basis.ageDays, 0)} days from this pass.`],
    [pass.blocked.length, 'info', 'Blocked', 'Part of it is behind the horizon profile.'],
    [pass.cutShort, 'info', 'Cut short', 'The orbit data covers only part of it.'],
  ]
  const applying = candidates
    .filter(([applies]) => applies)
    .map(([, tone, label, sentence]) => ({ tone, label, sentence }))
  return [marginWarning(pass) ?? [], applying]
    .flat()
    .sort((a, b) => SEVERITY_ORDER.indexOf(a.tone) - SEVERITY_ORDER.indexOf(b.tone))
}
