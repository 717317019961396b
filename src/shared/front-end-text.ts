// The front end's measurements in words, the same in the console, the reports and the terminal.
import type { FrontEnd, Interferer, InterfererKind, Passband } from './front-end'

const UNKNOWN = '–'

const KIND_LABELS: Record<InterfererKind, string> = {
  tone: 'Tone',
  comb: 'Comb',
  band: 'In-band interferer',
  neighbour: 'Neighbour',
  pulses: 'Pulses',
  image: 'I/Q image',
}

const LIMIT_WORDS: Record<Passband['limit'], string> = {
  rate: 'cut by the sample rate',
  tuning: 'cut by the edge of the recording',
  filter: '',
}

function signed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals)
  return Number(digits) === 0 ? digits : `${value < 0 ? '−' : '+'}${digits}`
}

export const megahertz = (hertz: number): string => `${Number((hertz / 1e6).toFixed(hertz < 2e6 ? 2 : 1))} MHz`

export const percent = (fraction: number): string =>
  `${(100 * fraction).toFixed(fraction < 0.00005 || fraction >= 0.1 ? 0 : fraction >= 0.001 ? 1 : 2)}%`

export const costText = (costDb: number | null): string => (costDb === null ? UNKNOWN : `${costDb.toFixed(1)} dB`)

/** An interferer's frequency as text: at the IF where the tuning is known, else as an offset from the centre. */
export function placeOf({ frequencyHz, offsetHz }: Interferer): string | null {
  if (frequencyHz !== null) return `${(frequencyHz / 1e6).toFixed(2)} MHz`
  return offsetHz === null ? null : `${signed(offsetHz / 1e6, 2)} MHz`
}

function strengthOf({ strengthDb, powerDbfs }: Interferer): string | null {
  if (strengthDb !== null) return `${signed(strengthDb, 0)} dB`
  return powerDbfs === null ? null : `${signed(powerDbfs, 0)} dBFS`
}

function detailOf({ kind, spacingHz, widthHz, presentFraction }: Interferer, frontEnd: FrontEnd): string {
  if (kind === 'pulses') {
    const { blankedFraction, pulsesPerSecond } = frontEnd
    const present = Math.max(presentFraction, blankedFraction)
    return `${Math.round(pulsesPerSecond / present)} a second, ${percent(blankedFraction / present)} blanked`
  }
  if (spacingHz !== null) return `every ${megahertz(spacingHz)}`
  return widthHz === null ? '' : `${megahertz(widthHz)} wide`
}

/** From the first to the last point that is within 3 dB of the middle. Null if the measurement ends before both edges. */
export function passbandWidthHz({ gainDb, stepHz }: Passband): number | null {
  const passes = (gain: number | null): boolean => gain !== null && gain > -3
  const [first, last] = [gainDb.findIndex(passes), gainDb.findLastIndex(passes)]
  return first > 0 && last < gainDb.length - 1 ? (last - first + 1) * stepHz : null
}

/** One line of the table of costs. What does not apply is null. */
export interface CostRow {
  cause: string
  detail: string
  frequency: string | null
  strength: string | null
  present: string | null
  cost: string
  costDb: number | null
  clips: boolean
}

export const COST_COLUMNS = ['Cause', 'Frequency', 'Strength', 'Present', 'Cost'] as const

function passbandRow(passband: Passband): CostRow {
  const { limit, costDb } = passband
  const widthHz = passbandWidthHz(passband)
  const detail = [widthHz && `${megahertz(widthHz)} wide`, LIMIT_WORDS[limit]].filter(Boolean).join(', ')
  const cost = costText(costDb)
  return { cause: 'Passband', detail, frequency: null, strength: null, present: null, cost, costDb, clips: false }
}

export function costRows(frontEnd: FrontEnd): CostRow[] {
  const rows = frontEnd.interferers.map((interferer): CostRow => ({
    cause: KIND_LABELS[interferer.kind],
    detail: [detailOf(interferer, frontEnd), interferer.clips && 'clips the radio'].filter(Boolean).join(', '),
    frequency: placeOf(interferer),
    strength: strengthOf(interferer),
    present: percent(interferer.presentFraction),
    cost: costText(interferer.costDb),
    costDb: interferer.costDb,
    clips: interferer.clips,
  }))
  return frontEnd.passband ? [passbandRow(frontEnd.passband), ...rows] : rows
}

/** How to read the table. */
export function costLegend({ tunedHz }: FrontEnd): string {
  const frequencies = tunedHz === null ? 'against the centre of the recording' : 'at the IF'
  return (
    `Frequencies are ${frequencies}; dB of strength are against the signal. ` +
    'A cost is the extra Es/N0 that frames need after correction, as estimated.'
  )
}

/** The frequencies of the passband's points in MHz: at the IF where the tuning is known, else against the centre. */
export function passbandAxis(passband: Passband, tunedHz: number | null): { megahertz: number[]; inBand: boolean[] } {
  const { firstOffsetHz, stepHz, gainDb, carrierOffsetHz, symbolRateHz } = passband
  const offsetsHz = gainDb.map((_, point) => firstOffsetHz + point * stepHz)
  return {
    megahertz: offsetsHz.map((offsetHz) => ((tunedHz ?? 0) + offsetHz) / 1e6),
    inBand: offsetsHz.map((offsetHz) => Math.abs(offsetHz - carrierOffsetHz) <= (symbolRateHz + stepHz) / 2),
  }
}
