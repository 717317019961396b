// The labelled figures in an archived pass's overview.
import type { ArchivedPass } from '../../shared/archive'
import { frequencyErrorLabel } from '../../shared/carrier'
import { bytes, count, decibels, degrees, frequencyOffset, signed } from '../text/quantities'
import { duration } from '../text/times'
import type { Fact } from '../ui/fact'

export function overviewFacts({ report, entry }: ArchivedPass): Fact[] {
  const facts: Fact[] = [
    { label: 'Good frames', value: count(report.frames.good) },
    { label: 'Length', value: duration(report.signalSeconds) },
    { label: 'Mean Es/N0', value: decibels(report.signal?.esN0Db) },
    { label: 'Peak elevation', value: degrees(entry.maxElevationDeg) },
    {
      label: 'Mean offset',
      value: frequencyOffset(report.signal?.carrierOffsetHz),
      help: 'Of the carrier, at the radio. An inverting converter turns its sign.',
    },
    { label: 'Size', value: bytes(entry.sizeBytes) },
  ]
  const fit = report.dopplerFit
  if (!fit) return facts
  return [
    ...facts,
    {
      label: frequencyErrorLabel(fit.frequencyErrorHz),
      value: frequencyOffset(fit.frequencyErrorHz),
      help: 'Of converter, radio and transmitter together, from the Doppler curve. It includes any tuning aside.',
    },
    {
      label: 'Timing error',
      value: signed(fit.timingErrorS, 1, ' s'),
      help: 'Positive when the satellite came later than predicted.',
    },
  ]
}
