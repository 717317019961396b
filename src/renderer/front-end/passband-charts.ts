// Builds the charts of the passband's gain and group delay.
import type { FrontEnd } from '../../shared/front-end'
import { passbandAxis } from '../../shared/front-end-text'
import type { FrequencyChart } from '../plots/chart-option'
import { measured, predicted, type Point } from '../plots/time-chart'

/** The measured passband beside the ideal one, which is flat across the signal's band. */
export function passbandCharts(frontEnd: FrontEnd | null): Record<'gain' | 'groupDelay', FrequencyChart | null> {
  if (!frontEnd?.passband) return { gain: null, groupDelay: null }
  const { passband, tunedHz } = frontEnd
  const { megahertz, inBand } = passbandAxis(passband, tunedHz)
  const ideal = predicted(
    megahertz.map((place, point): Point => [place, inBand[point] ? 0 : null]),
    'Ideal',
  )
  const beside = (values: (number | null)[], unit: string, least: number): FrequencyChart => ({
    unit,
    covers: [-least, least],
    curves: [ideal, measured(megahertz.map((place, point): Point => [place, values[point]]))],
    fromMHz: megahertz[0],
    toMHz: megahertz[megahertz.length - 1],
    isOffset: tunedHz === null,
  })
  return { gain: beside(passband.gainDb, 'dB', 3), groupDelay: beside(passband.groupDelayNs, 'ns', 20) }
}
