// Builds the report of a merged pass from the count of its frames and the reports of its receptions.
import type { Contribution } from '../../../shared/merge'
import type { PassReport } from '../../../shared/report'
import { blankReport, count, spacecraftReport } from '../pass/report'
import type { MergedFrames } from './merge-frames'

export interface ReportedReception {
  name: string
  report: PassReport
  /** Whether `report` is from decoding it for this merge, so that its notes are found nowhere else. */
  decodedNow: boolean
}

const NOTHING = { frames: 0, onlyHere: 0, conflicting: 0, repeated: 0, damaged: 0 }
/** Packet times that span more than this are wrong ones. */
const LONGEST_SPAN_SECONDS = 3600

function notesOf({ name, frames, conflicting, damaged }: Contribution): string[] {
  return [
    frames === 0 && `${name} holds no frame of data, and added nothing.`,
    conflicting > 0 &&
      `${name}: left out ${count(conflicting, 'frame')} that another reception has with other content.`,
    damaged > 0 && `${name}: left out ${count(damaged, 'frame')} that Reed-Solomon cannot correct.`,
  ].filter((note) => note !== false)
}

export function mergedReport(receptions: ReportedReception[], merged: MergedFrames, startedAt: Date): PassReport {
  const contributions = receptions.map(({ name, report, decodedNow }): Contribution => {
    const counted = merged.contributions.find((entry) => entry.name === name) ?? { name, ...NOTHING }
    const damaged = counted.damaged + (decodedNow ? report.frames.uncorrectable : 0)
    return { ...counted, damaged, esN0Db: report.signal?.esN0Db ?? null }
  })
  const reports = receptions.filter((_, at) => contributions[at].frames > 0).map(({ report }) => report)
  const { severalSpacecraft, spacecraftId, frames, virtualChannels } = merged.tally
  const [main, ...others] = severalSpacecraft?.each ?? [
    { spacecraftId: spacecraftId ?? 0, link: merged.linkId, frames, virtualChannels },
  ]
  const span = merged.spanSeconds ?? 0
  return {
    ...blankReport(startedAt),
    ...spacecraftReport(main),
    ...(others.length > 0 && { otherSpacecraft: others.map(spacecraftReport) }),
    kind: 'replay',
    simulated: reports.some(({ simulated }) => simulated),
    source: `merge of ${receptions.map(({ name }) => name).join(', ')}`,
    endedAt: new Date().toISOString(),
    signalStart: reports.flatMap(({ signalStart }) => signalStart ?? []).sort()[0] ?? null,
    signalSeconds:
      span > 0 && span < LONGEST_SPAN_SECONDS ? span : Math.max(...reports.map(({ signalSeconds }) => signalSeconds)),
    pass: reports.find(({ pass }) => pass)?.pass ?? null,
    merge: { receptions: contributions },
    notes: [
      ...contributions.flatMap(notesOf),
      ...receptions.flatMap(({ name, report, decodedNow }) =>
        decodedNow ? report.notes.map((note) => `${name}: ${note}`) : [],
      ),
    ],
  }
}
