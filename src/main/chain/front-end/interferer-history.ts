// Matches interferers from one averaging window to the next, so that one which comes and goes is one entry in the
// report.
import type { Interferer } from '../../../shared/front-end'
import { WeightedMean } from '../weighted-mean'

const MAX_RECORDS = 48
/** How far a tone may drift between windows. */
const DRIFT_HZ = 100e3
const MEASURES = ['offsetHz', 'widthHz', 'spacingHz', 'strengthDb', 'powerDbfs', 'powerFraction', 'costDb'] as const

interface InterfererRecord {
  latest: Interferer
  seconds: number
  clippingSeconds: number
  means: Record<(typeof MEASURES)[number], WeightedMean>
}

const isWide = ({ kind }: Interferer): boolean => kind === 'band' || kind === 'neighbour'

function isSame(a: Interferer, b: Interferer): boolean {
  // Whether a band is in the signal's band or beside it may change once the signal is found.
  if (a.kind !== b.kind && !(isWide(a) && isWide(b))) return false
  if (a.kind === 'pulses' || a.kind === 'image') return true
  if (a.spacingHz && b.spacingHz) return Math.abs(a.spacingHz / b.spacingHz - 1) < 0.03
  const apartHz = Math.abs((a.offsetHz ?? 0) - (b.offsetHz ?? 0))
  return apartHz < DRIFT_HZ + Math.max(a.widthHz ?? 0, b.widthHz ?? 0) / 2
}

/** A weak comb shows too few lines in some windows to be known for one. */
function isLineOf({ spacingHz, offsetHz }: Interferer, tone: Interferer): boolean {
  if (tone.kind !== 'tone' || spacingHz === null) return false
  const steps = ((tone.offsetHz ?? 0) - (offsetHz ?? 0)) / spacingHz
  return Math.abs(steps - Math.round(steps)) * spacingHz < DRIFT_HZ / 2
}

export class InterfererHistory {
  private records: InterfererRecord[] = []
  private seconds = 0

  add(interferers: Interferer[], seconds: number): void {
    this.seconds += seconds
    const unmatched = new Set(this.records)
    for (const interferer of interferers) {
      const record = [...unmatched].find(({ latest }) => isSame(latest, interferer)) ?? this.begin(interferer)
      unmatched.delete(record)
      const present = seconds * interferer.presentFraction
      record.latest = interferer
      record.seconds += present
      if (interferer.clips) record.clippingSeconds += present
      for (const name of MEASURES) record.means[name].add(interferer[name], present)
    }
    // When there are too many, drop the briefest, but not those just seen, which have had no time to add up.
    const rank = (record: InterfererRecord): number => record.seconds + (unmatched.has(record) ? 0 : this.seconds)
    if (this.records.length > MAX_RECORDS)
      this.records = this.records.sort((a, b) => rank(b) - rank(a)).slice(0, MAX_RECORDS)
  }

  totals(): Interferer[] {
    const all = this.records.map(({ latest, seconds, clippingSeconds, means }): Interferer => {
      const mean = { ...latest, presentFraction: seconds / this.seconds, clips: clippingSeconds > seconds / 2 }
      for (const name of MEASURES) Object.assign(mean, { [name]: means[name].value })
      // A comb keeps its latest offset, since a mean could fall between two of its lines.
      return latest.kind === 'comb' ? { ...mean, offsetHz: latest.offsetHz } : mean
    })
    return all.filter(
      (tone) => !all.some((comb) => isLineOf(comb, tone) && comb.presentFraction + tone.presentFraction <= 1.001),
    )
  }

  private begin(latest: Interferer): InterfererRecord {
    const means = Object.fromEntries(MEASURES.map((name) => [name, new WeightedMean()])) as InterfererRecord['means']
    const record = { latest, seconds: 0, clippingSeconds: 0, means }
    this.records.push(record)
    return record
  }
}
