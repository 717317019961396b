// Short warnings about a predicted pass, for schedules: outage, overlap, stale elements, too little margin.
import type { Pass } from './orbit'
import { describePassMargin, fallsShort, hasPenalty } from './pass-margin'

/** What the operator should know before counting on a pass, in a few words each. */
export function remarksOn(pass: Pass): string[] {
  const blockedS = Math.round(pass.blocked.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0) / 1000)
  return [
    pass.retired && 'retired',
    pass.outage && 'announced outage',
    pass.radioTooSlow && 'radio too slow',
    ...pass.overlaps.map(({ satellite }) => `overlaps ${satellite}`),
    blockedS > 0 && `blocked for ${blockedS} s`,
    pass.cutShort && 'orbit data covers only part',
    pass.basis.stale && `elements ${Math.round(pass.basis.ageDays)} days off`,
  ].filter((remark) => typeof remark === 'string')
}

/** What the pass needs at the radio's sample rate, in a sentence. Empty where that changes nothing. */
export function marginRemarks({ satellite, outlook }: Pass): string[] {
  const isNotable = outlook && (!outlook.works || hasPenalty(outlook) || fallsShort(outlook))
  return isNotable ? [describePassMargin(satellite, outlook)] : []
}
