// The engineering packets of the simulated CrIS, which describe its tables, its laser and its thermometers.
import { CRIS_BANDS, type CrisBand } from '../../shared/instruments/cris'
import { viewOf } from '../ccsds/packet'
import {
  ENGINEERING_AT,
  NEON_SWEEP_BYTES,
  READING_AT,
  READING_SETS_AT,
  type Thermometry,
  ZERO_CELSIUS_K,
} from '../instruments/cris/engineering'
import { type BitTrimRun, KNOWN_BIT_TRIMS } from '../instruments/cris/packets'

/** The long wave's table is invented. */
// prettier-ignore
export const BIT_TRIMS: Record<CrisBand, BitTrimRun[]> = {
  ...KNOWN_BIT_TRIMS,
  LW: [[200, 10], [137, 12], [70, 14], [60, 18], [70, 14], [137, 12], [200, 10]],
}

const NEON = { nm: 703.44835, sweeps: 30, laserFringes: 7985, wholeFringes: 17_553, ticks: 230, early: 170, late: 50 }
/** About 90 ppm from the nominal value, so that a receiver which ignores the packet misplaces the lines. */
export const LASER_NM =
  (NEON.nm * (NEON.wholeFringes + (NEON.early - NEON.late) / NEON.ticks)) / (2 * NEON.laserFringes)

const THERMOMETRY: Thermometry = {
  thermometers: [
    { ohmAtZero: 200.6, a: 0.00397, b: -6.5e-7 },
    { ohmAtZero: 200.1, a: 0.00398, b: -6.1e-7 },
  ],
  lowResistorOhm: 199.8,
  highResistorOhm: 239.6,
}
const RESISTOR_COUNTS = { low: -6000, high: 6000 }

export function withEngineering(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes)
  THERMOMETRY.thermometers.forEach(({ ohmAtZero, a, b }, n) =>
    [ohmAtZero, a, b].forEach((value, i) => view.setFloat32(ENGINEERING_AT.thermometers[n] + 4 * i, value)),
  )
  view.setFloat32(ENGINEERING_AT.lowResistor, THERMOMETRY.lowResistorOhm)
  view.setFloat32(ENGINEERING_AT.highResistor, THERMOMETRY.highResistorOhm)
  for (const band of CRIS_BANDS) {
    let end = 0
    BIT_TRIMS[band].forEach(([samples, bits], entry) => {
      const at = ENGINEERING_AT.bitTrims[band] + 4 * entry
      view.setUint8(at, bits - 1)
      view.setUint16(at + 2, (end += samples))
    })
  }
  view.setUint16(ENGINEERING_AT.laserFringes, NEON.laserFringes)
  view.setUint16(ENGINEERING_AT.neonSweeps, NEON.sweeps)
  view.setUint32(ENGINEERING_AT.neonWavelength, parseInt((NEON.nm * 1e5).toFixed(0), 16))
  const counts = [NEON.ticks, NEON.early, NEON.wholeFringes, NEON.late, NEON.ticks]
  for (let sweep = 0; sweep < NEON.sweeps; sweep++)
    counts.forEach((count, i) => view.setUint16(ENGINEERING_AT.neonCounts + NEON_SWEEP_BYTES * sweep + 2 * i, count))
  return bytes
}

/** Fills an eight-second packet with the readings of a target at this temperature. */
export function withTargetReadings(bytes: Uint8Array, kelvin: number): Uint8Array {
  const view = viewOf(bytes)
  const { thermometers, lowResistorOhm, highResistorOhm } = THERMOMETRY
  const countsPerOhm = (RESISTOR_COUNTS.high - RESISTOR_COUNTS.low) / (highResistorOhm - lowResistorOhm)
  const celsius = kelvin - ZERO_CELSIUS_K
  for (const set of READING_SETS_AT) {
    const put = (offset: number, ohm: number): void =>
      view.setUint16(set + offset, Math.round(RESISTOR_COUNTS.low + (ohm - lowResistorOhm) * countsPerOhm) & 0x3fff)
    put(READING_AT.lowResistor, lowResistorOhm)
    put(READING_AT.highResistor, highResistorOhm)
    thermometers.forEach(({ ohmAtZero, a, b }, n) =>
      put(READING_AT.thermometers[n], ohmAtZero * (1 + a * celsius + b * celsius ** 2)),
    )
  }
  return bytes
}
