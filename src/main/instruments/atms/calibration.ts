// Two-point calibration of ATMS: counts to antenna temperature, between cold space and the warm load.
// Non-linearity, reflector emission and the antenna pattern are left out; their tables are not broadcast.
import type { Packet } from '../../ccsds/packet'
import {
  ATMS_APIDS,
  CALIBRATION_VIEWS,
  CHANNELS,
  COLD_BIAS_WORD,
  EARTH_VIEWS,
  isKind,
  loadOfChannel,
  WARM_BIAS_WORD,
  WARM_LOADS,
  wordOf,
  ZERO_COUNT_WORD,
} from './packets'
import { type AtmsScan, MAX_ROWS } from './scans'

const COSMIC_BACKGROUND_K = 2.73
const ZERO_CELSIUS_K = 273.15

/** The first channel of each of the five receiver bands, from 0. */
const BAND_STARTS = [0, 1, 2, 15, 16]

/** A thermometer outside this range is broken, or its packet is. */
const PLAUSIBLE_K = [200, 350]
/** A scan that lost its calibration views borrows those of one at most this many rows away. */
const BORROWING_ROWS = 8

type Kind = 'constants' | 'warmLoads' | 'health'
const KINDS: Kind[] = ['constants', 'warmLoads', 'health']

export class AtmsCalibration {
  private readonly packets: Record<Kind, { timeUs: number; bytes: Uint8Array }[]> = {
    constants: [],
    warmLoads: [],
    health: [],
  }

  accept(packet: Packet): void {
    const kind = KINDS.find((known) => isKind(packet, known))
    if (!kind || packet.timeUs === null || this.packets[kind].length >= 2 * MAX_ROWS) return
    this.packets[kind].push({ timeUs: packet.timeUs, bytes: Uint8Array.from(packet.bytes) })
  }

  /** For each row, kelvin laid out like its earth views' counts, with NaN for no value. Null without the packets. */
  temperatures(rows: (AtmsScan | null)[]): (Float32Array | null)[] | null {
    if (KINDS.some((kind) => this.packets[kind].length === 0)) return null
    for (const kind of KINDS) this.packets[kind].sort((a, b) => a.timeUs - b.timeUs)
    return rows.map((scan, row) => scan && this.calibrate(scan, neighbours(rows, row)))
  }

  /** Why `temperatures` gave none for these rows. */
  problem(rows: (AtmsScan | null)[]): string {
    const missing = KINDS.filter((kind) => this.packets[kind].length === 0).map((kind) => ATMS_APIDS[kind])
    if (missing.length > 0) return `no calibration packet of APID ${missing.join(' or ')} came`
    const scans = rows.filter((scan) => scan !== null)
    const [cold, warm] = [EARTH_VIEWS, EARTH_VIEWS + CALIBRATION_VIEWS].map((view) => meanCount(scans, view, 0))
    if (Number.isNaN(cold + warm)) return 'its views of cold space or of the warm load did not come'
    if (cold === warm) return 'its views of cold space and of the warm load have the same counts'
    return `the warm loads' thermometers are outside ${PLAUSIBLE_K.join(' to ')} K`
  }

  private calibrate(scan: AtmsScan, nearby: AtmsScan[]): Float32Array {
    const [constants, warmLoads, health] = KINDS.map((kind) => nearest(this.packets[kind], scan.timeUs).bytes)
    const loadsK = WARM_LOADS.map((load) =>
      loadTemperatureK(load, constants, warmLoads, wordOf(health, ZERO_COUNT_WORD)),
    )
    const kelvin = new Float32Array(EARTH_VIEWS * CHANNELS)
    for (let channel = 0; channel < CHANNELS; channel++) {
      const band = BAND_STARTS.findLastIndex((start) => channel >= start)
      const loadK = loadsK[loadOfChannel(channel)]
      const warmK = loadK - 7.5e-6 * wordOf(constants, WARM_BIAS_WORD + band)
      const coldK = COSMIC_BACKGROUND_K + 1.5e-5 * wordOf(constants, COLD_BIAS_WORD + band)
      const cold = meanCount(nearby, EARTH_VIEWS, channel)
      const warm = meanCount(nearby, EARTH_VIEWS + CALIBRATION_VIEWS, channel)
      const kelvinPerCount = warm === cold ? NaN : (warmK - coldK) / (warm - cold)
      for (let at = channel; at < kelvin.length; at += CHANNELS) {
        kelvin[at] = scan.counts[at] === 0 ? NaN : warmK + (scan.counts[at] - warm) * kelvinPerCount
      }
    }
    return kelvin
  }
}

function loadTemperatureK(
  load: (typeof WARM_LOADS)[number],
  constants: Uint8Array,
  counts: Uint8Array,
  zero: number,
): number {
  const referenceOhm = 2300 + 0.006 * wordOf(constants, load.referenceOhm)
  const ohmPerCount = referenceOhm / (wordOf(counts, load.referenceCount) - zero)
  const readings = Array.from({ length: load.thermometers }, (_, i) => {
    const ohm = (wordOf(counts, load.counts + i) - zero) * ohmPerCount
    return ZERO_CELSIUS_K + platinumCelsius(ohm, constants, load.coefficients + 4 * i)
  })
  return mean(readings.filter((kelvin) => kelvin > PLAUSIBLE_K[0] && kelvin < PLAUSIBLE_K[1]))
}

/** Solves the Callendar-Van Dusen equation. Its higher terms are small, so plain iteration settles at once. */
function platinumCelsius(ohm: number, constants: Uint8Array, word: number): number {
  const ohmAtZero = 1900 + 0.003 * wordOf(constants, word)
  const alpha = 0.002 + 5e-8 * wordOf(constants, word + 1)
  const delta = 5e-5 * wordOf(constants, word + 2)
  const beta = 6e-5 * wordOf(constants, word + 3) - 2
  const linear = (ohm / ohmAtZero - 1) / alpha
  let celsius = linear
  for (let round = 0; round < 6; round++) {
    const h = celsius / 100
    celsius = linear + delta * (h - 1) * h + beta * (h - 1) * h ** 3
  }
  return celsius
}

/** From the first of the scans that has any of these views. */
function meanCount(scans: AtmsScan[], firstView: number, channel: number): number {
  for (const { counts } of scans) {
    const views = Array.from({ length: CALIBRATION_VIEWS }, (_, i) => counts[(firstView + i) * CHANNELS + channel])
    if (views.some((count) => count > 0)) return mean(views.filter((count) => count > 0))
  }
  return NaN
}

/** The row's own scan, then the others by distance. */
function neighbours(rows: (AtmsScan | null)[], row: number): AtmsScan[] {
  const nearby = [rows[row]]
  for (let step = 1; step <= BORROWING_ROWS; step++) nearby.push(rows[row - step], rows[row + step])
  return nearby.filter((scan) => scan != null)
}

function nearest<Item extends { timeUs: number }>(sorted: Item[], timeUs: number): Item {
  let low = 0
  let high = sorted.length - 1
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (sorted[middle].timeUs <= timeUs) low = middle
    else high = middle
  }
  return sorted[timeUs - sorted[low].timeUs <= sorted[high].timeUs - timeUs ? low : high]
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length
}
