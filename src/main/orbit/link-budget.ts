// The link budget of NASA 472-00165, Appendix A and Table 4-1, carried to any elevation and dish.
import { WAVELENGTH_M } from '../../shared/dish'
import { LINKS, THRESHOLD_ES_N0_DB, type LinkId } from '../../shared/links'
import type { SkyCondition } from '../../shared/orbit'
import { thresholdEsN0Db } from '../../shared/thresholds'
import { EARTH_RADIUS_KM } from './earth'

const ALTITUDE_KM = 824

const BOLTZMANN_DBM_PER_HZ_K = -198.6

/** The rows of Table 4-1. */
const ELEVATIONS_DEG = [5, 40, 70, 90]
const EIRP_CAPABILITY_DBM = [43.1, 35.2, 33.6, 31.2]
const G_OVER_T_DB_K = [22.7, 23.59, 23.65, 23.66]
const REFERENCE_G_OVER_T_DB_K = G_OVER_T_DB_K[0]

/** 7.8 W into 5.5 dBi through 2 dB of cable and filter. */
const WORST_EIRP_DBM = 10 * Math.log10(7800) + 5.5 - 2
const POLARIZATION_LOSS_DB = 0.26
const MULTIPATH_LOSS_DB = 0.2
const POINTING_LOSS_DB = 1
const REQUIRED_EB_N0_DB = 4.4
const IMPLEMENTATION_LOSS_DB = 2.5
/** Atmospheric loss at 5°. In a clear sky only the gases absorb, about 0.05 dB at the zenith. */
const AIR_LOSS_DB: Record<SkyCondition, number> = { 'worst-case': 3.65, clear: 0.5 }

const ASM_BYTES = 4
const CODEWORD_DATA_BYTES = 223

export interface LinkBudgetInputs {
  elevationDeg: number
  /** By default, that of an 824 km orbit at this elevation. */
  rangeKm?: number
  /** G/T at 5°. By default, that of the document's 3 m dish. */
  gOverTDbK?: number
  sky?: SkyCondition
  link?: LinkId
  /** Sets the threshold. Without it, or with a rate that cannot work, that of an ideal receiver is taken. */
  sampleRateHz?: number | null
}

export interface LinkBudget {
  slantRangeKm: number
  eirpDbm: number
  pathLossDb: number
  airLossDb: number
  /** Polarization, multipath and pointing. */
  otherLossDb: number
  gOverTDbK: number
  cn0DbHz: number
  ebN0Db: number
  esN0Db: number
  /** Margin over the document's required Eb/N0 and implementation loss. */
  marginDb: number
  thresholdEsN0Db: number
  /** Margin over `thresholdEsN0Db`, this receiver's own threshold. */
  thresholdMarginDb: number
}

const decibels = (ratio: number): number => 10 * Math.log10(ratio)
const sinDegrees = (degrees: number): number => Math.sin((degrees * Math.PI) / 180)

/** A row's change from its value at 5°, where it is held for lower elevations. */
function changeAlong(row: number[], elevationDeg: number): number {
  const next = ELEVATIONS_DEG.findIndex((tabled) => tabled >= Math.min(elevationDeg, 90))
  if (next === 0) return 0
  const share = (elevationDeg - ELEVATIONS_DEG[next - 1]) / (ELEVATIONS_DEG[next] - ELEVATIONS_DEG[next - 1])
  return row[next - 1] + share * (row[next] - row[next - 1]) - row[0]
}

/** From the ground to a shell at some height. */
function slantKm(elevationDeg: number, heightKm: number): number {
  const rise = EARTH_RADIUS_KM * sinDegrees(elevationDeg)
  return Math.sqrt(rise ** 2 + heightKm * (heightKm + 2 * EARTH_RADIUS_KM)) - rise
}

/** The path through the weather, against that at 5°. A 5 km shell keeps it finite at the horizon. */
const airPath = (elevationDeg: number): number => slantKm(elevationDeg, 5) / slantKm(ELEVATIONS_DEG[0], 5)

export const airLossDb = (sky: SkyCondition, elevationDeg: number): number =>
  AIR_LOSS_DB[sky] * airPath(Math.max(elevationDeg, 0))

/** The G/T at 5°, which the budget starts from, of a dish that has this G/T at another elevation. */
export const gOverTAtLowElevation = (gOverTDbK: number, elevationDeg: number): number =>
  gOverTDbK - changeAlong(G_OVER_T_DB_K, elevationDeg)

export function linkBudget(inputs: LinkBudgetInputs): LinkBudget {
  const { elevationDeg, sky = 'worst-case', link = 'jpss1', sampleRateHz } = inputs
  const slantRangeKm = inputs.rangeKm ?? slantKm(elevationDeg, ALTITUDE_KM)
  const eirpDbm =
    (sky === 'clear' ? EIRP_CAPABILITY_DBM[0] : WORST_EIRP_DBM) + changeAlong(EIRP_CAPABILITY_DBM, elevationDeg)
  const pathLossDb = 2 * decibels((4 * Math.PI * slantRangeKm * 1000) / WAVELENGTH_M)
  const airDb = airLossDb(sky, elevationDeg)
  const otherLossDb = POLARIZATION_LOSS_DB + MULTIPATH_LOSS_DB + POINTING_LOSS_DB
  const gOverTDbK = (inputs.gOverTDbK ?? REFERENCE_G_OVER_T_DB_K) + changeAlong(G_OVER_T_DB_K, elevationDeg)
  const cn0DbHz = eirpDbm - pathLossDb - airDb - otherLossDb + gOverTDbK - BOLTZMANN_DBM_PER_HZ_K

  // A symbol carries one bit of a CADU; the document's Eb leaves out the Reed-Solomon parity.
  const { symbolRateHz, caduBytes, interleaveDepth } = LINKS[link]
  const esN0Db = cn0DbHz - decibels(symbolRateHz)
  const ebN0Db = esN0Db - decibels((interleaveDepth * CODEWORD_DATA_BYTES) / (caduBytes - ASM_BYTES))
  const thresholdDb = (sampleRateHz ? thresholdEsN0Db(link, sampleRateHz) : null) ?? THRESHOLD_ES_N0_DB
  return {
    slantRangeKm,
    eirpDbm,
    pathLossDb,
    airLossDb: airDb,
    otherLossDb,
    gOverTDbK,
    cn0DbHz,
    ebN0Db,
    esN0Db,
    marginDb: ebN0Db - REQUIRED_EB_N0_DB - IMPLEMENTATION_LOSS_DB,
    thresholdEsN0Db: thresholdDb,
    thresholdMarginDb: esN0Db - thresholdDb,
  }
}
