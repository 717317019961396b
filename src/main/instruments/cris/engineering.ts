// Reads what CrIS's calibration needs from the four-minute engineering packet and the eight-second packet: the bit-trim
// tables, the metrology laser's wavelength, and the temperature of the internal calibration target.
import { mean } from 'd3-array'
import { CRIS_BANDS, type CrisBand } from '../../../shared/instruments/cris'
import { viewOf } from '../../ccsds/packet'
import { type BitTrimRun, type BitTrimTable, bitTrimTable } from './packets'

export const ENGINEERING_BYTES = 7730
export const ENGINEERING_AT = {
  thermometers: [5632, 5644],
  lowResistor: 5656,
  highResistor: 5664,
  bitTrims: { LW: 6098, MW: 6162, SW: 6226 },
  laserFringes: 6434,
  neonSweeps: 6436,
  neonWavelength: 6438,
  neonCounts: 6450,
}
const BIT_TRIM_ENTRIES = 16
export const NEON_SWEEP_BYTES = 10
const MAX_NEON_SWEEPS = (ENGINEERING_BYTES - ENGINEERING_AT.neonCounts) / NEON_SWEEP_BYTES

/** The eight-second packet's sets of readings, and the byte offset of each. Other data lie between the middle ones. */
export const READING_SETS_AT = Array.from({ length: 38 }, (_, i) => 16 + 10 * i + 4 * Math.min(Math.max(i - 3, 0), 30))
/** Byte offsets within a set. */
export const READING_AT = { lowResistor: 2, highResistor: 4, thermometers: [6, 8] }
const SET_BYTES = 10

/** A platinum thermometer has the resistance `ohmAtZero` (1 + a t + b t²) at t degrees Celsius. */
export interface Thermometer {
  ohmAtZero: number
  a: number
  b: number
}

export interface Thermometry {
  thermometers: Thermometer[]
  lowResistorOhm: number
  highResistorOhm: number
}

/** Each part is null where the packet's values are implausible. */
export interface Engineering {
  bitTrims: Record<CrisBand, BitTrimTable | null>
  /** Half the metrology laser's wavelength, which is the step of the path difference between raw samples. */
  laserNm: number | null
  thermometry: Thermometry | null
}

/** Suomi NPP's values, for a pass without a usable engineering packet. */
export const NOMINAL_LASER_NM = 773.1301
export const NOMINAL_THERMOMETRY: Thermometry = {
  thermometers: [{ ohmAtZero: 200, a: 0.004, b: -6e-7 }].flatMap((thermometer) => [thermometer, thermometer]),
  lowResistorOhm: 199.7515,
  highResistorOhm: 239.7063,
}

export const ZERO_CELSIUS_K = 273.15
/** The target is not heated, and stays at about 275 to 290 K. */
export const PLAUSIBLE_TARGET_K = [265, 300]
const MAX_THERMOMETER_DISAGREEMENT_K = 2

const isNear = (value: number, nominal: number, share: number): boolean => Math.abs(value / nominal - 1) <= share

/** Null if the packet is too short. */
export function readEngineering(bytes: Uint8Array): Engineering | null {
  if (bytes.length < ENGINEERING_BYTES) return null
  const view = viewOf(bytes)
  const [LW, MW, SW] = CRIS_BANDS.map((band) => readBitTrim(view, ENGINEERING_AT.bitTrims[band]))
  return { bitTrims: { LW, MW, SW }, laserNm: readLaserNm(view), thermometry: readThermometry(view) }
}

/** An entry is the highest and the lowest bit that are kept, and the sample up to which that holds. */
function readBitTrim(view: DataView, start: number): BitTrimTable | null {
  const runs: BitTrimRun[] = []
  for (let at = start, done = 0; at < start + 4 * BIT_TRIM_ENTRIES; at += 4) {
    const end = view.getUint16(at + 2)
    if (end <= done) continue
    runs.push([end - done, view.getUint8(at) - view.getUint8(at + 1) + 1])
    done = end
  }
  return bitTrimTable(runs)
}

/** The instrument counts a neon lamp's fringes, whole and in part, over a fixed number of the laser's. */
function readLaserNm(view: DataView): number | null {
  const { laserFringes, neonSweeps, neonWavelength, neonCounts } = ENGINEERING_AT
  const neonNm = Number(view.getUint32(neonWavelength).toString(16)) / 1e5
  const sweepsNm = Array.from({ length: Math.min(view.getUint16(neonSweeps), MAX_NEON_SWEEPS) }, (_, sweep) => {
    const count = (word: number): number => view.getUint16(neonCounts + NEON_SWEEP_BYTES * sweep + 2 * word)
    return (neonNm * (count(2) + count(1) / count(0) - count(3) / count(4))) / (2 * view.getUint16(laserFringes))
  })
  return mean(sweepsNm.filter((nm) => isNear(nm, NOMINAL_LASER_NM, 0.01))) ?? null
}

function readThermometry(view: DataView): Thermometry | null {
  const thermometers = ENGINEERING_AT.thermometers.map((at) => ({
    ohmAtZero: view.getFloat32(at),
    a: view.getFloat32(at + 4),
    b: view.getFloat32(at + 8),
  }))
  const lowResistorOhm = view.getFloat32(ENGINEERING_AT.lowResistor)
  const highResistorOhm = view.getFloat32(ENGINEERING_AT.highResistor)
  const [platinum] = NOMINAL_THERMOMETRY.thermometers
  const plausible =
    thermometers.every(
      ({ ohmAtZero, a, b }) =>
        isNear(ohmAtZero, platinum.ohmAtZero, 0.1) && isNear(a, platinum.a, 0.1) && isNear(b, platinum.b, 1),
    ) &&
    isNear(lowResistorOhm, NOMINAL_THERMOMETRY.lowResistorOhm, 0.1) &&
    isNear(highResistorOhm, NOMINAL_THERMOMETRY.highResistorOhm, 0.1)
  return plausible ? { thermometers, lowResistorOhm, highResistorOhm } : null
}

/** From an eight-second packet. Null if it is too short, or its thermometers are implausible or disagree. */
export function targetKelvin(bytes: Uint8Array, thermometry: Thermometry): number | null {
  if (bytes.length < Math.max(...READING_SETS_AT) + SET_BYTES) return null
  const view = viewOf(bytes)
  // A reading is a signed count of 14 bits.
  const meanCount = (offset: number): number =>
    mean(READING_SETS_AT, (at) => (view.getUint16(at + offset) << 18) >> 18) ?? NaN
  const { thermometers, lowResistorOhm, highResistorOhm } = thermometry
  const low = meanCount(READING_AT.lowResistor)
  const ohmPerCount = (highResistorOhm - lowResistorOhm) / (meanCount(READING_AT.highResistor) - low)
  const [first, second] = thermometers.map(({ ohmAtZero, a, b }, n) => {
    const rise = (lowResistorOhm + ohmPerCount * (meanCount(READING_AT.thermometers[n]) - low)) / ohmAtZero - 1
    return ZERO_CELSIUS_K + (2 * rise) / (a + Math.sqrt(a * a + 4 * b * rise))
  })
  const kelvin = (first + second) / 2
  const agree = Math.abs(first - second) <= MAX_THERMOMETER_DISAGREEMENT_K
  return agree && kelvin >= PLAUSIBLE_TARGET_K[0] && kelvin <= PLAUSIBLE_TARGET_K[1] ? kelvin : null
}
