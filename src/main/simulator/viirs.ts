// The packets of a simulated VIIRS, laid out and compressed as the real one's are.
import { viirs } from '../../native/viirs'
import type { SpacecraftName } from '../../shared/spacecraft'
import { buildPacket, type GroupPosition, viewOf } from '../ccsds/packet'
import { writeTimeUs } from '../ccsds/time'
import { BAND, type Band, BANDS, CALIBRATION_APID, ENGINEERING_APID, ZONES } from '../instruments/viirs/bands'
import { CALIBRATION_STATE, samplesPerView, VIEWED_BANDS, VIEWS } from '../instruments/viirs/calibration-packets'
import { ScanView } from '../instruments/viirs/geolocation'
import { ENGINEERING, HEADER, INSTRUMENT_NUMBERS, LINE, MODE, PREDICTED_BIT } from '../instruments/viirs/packets'
import type { StateVector } from '../orbit/earth'
import { sunDirection } from '../orbit/sun'
import { dot, RADIANS_PER_DEGREE } from '../orbit/vector'
import { calibrationStateAt, scanNumberAt } from './viirs-response'
import { ViirsSensor } from './viirs-sensor'

export interface ViirsSimulation {
  spacecraft: SpacecraftName
  /** Chooses the weather and the noise. */
  seed: number
  /** Earth-fixed. */
  stateAt(timeMs: number): StateVector
}

const FORMAT_VERSION = 2
const SYNC_WORD = 0xff00_0063
const SCAN_END_US = 563_800
const FIRST_BUILT_US = 1_160_000
const BUILD_STEP_US = 1200
/** As NOAA-21's read at the set point. */
const THERMISTOR_COUNTS = [1060, 1013, 1057, 1044, 1071, 1078]
/** With the sun this far below the horizon at nadir, hardly any of the swath is lit. */
const NIGHT_SUN_SINE = Math.sin(-8 * RADIANS_PER_DEGREE)

interface Scan {
  timeUs: number
  scanNumber: number
  night: boolean
  firstCounter: number
}

export class ViirsSimulator {
  private readonly sensor: ViirsSensor
  private readonly instrument: number
  private readonly sequenceCounts = new Map<number, number>()
  private counter = 0
  private readonly difference = new Uint16Array(BAND.I01.detectors * BAND.I01.lineSamples)
  /** Room for a line, and for a band's calibration views, which are longer. */
  private readonly records = new Uint8Array(4 * BAND.I01.lineSamples)

  constructor(private readonly simulation: ViirsSimulation) {
    this.sensor = new ViirsSensor(simulation.spacecraft, simulation.seed)
    // The instrument numbers of the VIIRS units after NOAA-21's are not known.
    this.instrument = INSTRUMENT_NUMBERS.get(simulation.spacecraft) ?? 0
  }

  /** The packets of the scan that starts then, made as they are asked for. Take them all before the next scan. */
  *scan(timeUs: number): Generator<Uint8Array> {
    const view = new ScanView(this.simulation.stateAt(timeUs / 1000))
    const sun = sunDirection(timeUs / 1000)
    const scan: Scan = {
      timeUs,
      scanNumber: scanNumberAt(timeUs),
      night: dot(view.nadir, sun) < NIGHT_SUN_SINE,
      firstCounter: this.counter,
    }
    yield this.engineering(scan)
    this.sensor.look(view, sun, timeUs)
    const measured = new Map<Band, Uint16Array>()
    for (const band of BANDS) {
      if (scan.night && !band.sentAtNight) continue
      let samples = this.sensor.measure(band)
      measured.set(band, samples)
      const predictor = band.predictor && measured.get(BAND[band.predictor])
      if (predictor) {
        this.difference.set(samples)
        samples = this.difference.subarray(0, samples.length)
        viirs.applyPredictor(samples, band.lineSamples, predictor, -1)
      }
      yield* this.group(scan, band, samples)
    }
    yield* this.calibrationViews(scan)
  }

  private *calibrationViews(scan: Scan): Generator<Uint8Array> {
    yield this.header(scan, CALIBRATION_APID, VIEWED_BANDS.length, 0)
    for (const [index, band] of VIEWED_BANDS.entries()) {
      // A view's record is a zone's, so they are coded six at a time as if they were a line.
      const zones = new Uint16Array(ZONES).fill(samplesPerView(band))
      const words = this.sensor.measureViews(band)
      let length = 0
      for (let at = 0; at < words.length; at += ZONES * zones[0])
        length += viirs.encodeLine(words.subarray(at, at + ZONES * zones[0]), zones, this.records.subarray(length))
      const position = index === VIEWED_BANDS.length - 1 ? 'last' : 'continuation'
      const bytes = this.packet(scan, CALIBRATION_APID, position, VIEWS.records + length, LINE)
      bytes[VIEWS.bandId] = index + 1
      bytes[VIEWS.samples] = zones[0]
      viewOf(bytes).setUint32(LINE.sync, SYNC_WORD)
      bytes.set(this.records.subarray(0, length), VIEWS.records)
      yield bytes
    }
  }

  private *group(scan: Scan, band: Band, samples: Uint16Array): Generator<Uint8Array> {
    yield this.header(scan, band.apid, band.detectors, band.predictor ? PREDICTED_BIT : 0)
    for (let detector = 0; detector < band.detectors; detector++) {
      const line = samples.subarray(detector * band.lineSamples, (detector + 1) * band.lineSamples)
      const length = viirs.encodeLine(line, band.zoneSamples, this.records)
      const position = detector === band.detectors - 1 ? 'last' : 'continuation'
      const bytes = this.packet(scan, band.apid, position, LINE.records + length, LINE)
      bytes[LINE.detector] = detector
      viewOf(bytes).setUint32(LINE.sync, SYNC_WORD)
      bytes.set(this.records.subarray(0, length), LINE.records)
      yield bytes
    }
  }

  private engineering(scan: Scan): Uint8Array {
    const bytes = this.opening(scan, ENGINEERING_APID, 'standalone', ENGINEERING)
    const { mirrorSide, gainFlag } = calibrationStateAt(scan.timeUs)
    const { flags, mirrorBit, gainBit, thermistors } = CALIBRATION_STATE
    bytes[flags] = ((scan.night ? MODE.night : MODE.day) << 4) | (mirrorSide * mirrorBit) | (gainFlag * gainBit)
    THERMISTOR_COUNTS.forEach((count, i) => viewOf(bytes).setUint16(thermistors + 2 * i, count))
    return bytes
  }

  private header(scan: Scan, apid: number, following: number, control: number): Uint8Array {
    const bytes = this.opening(scan, apid, 'first', HEADER)
    bytes[HEADER.following] = following
    bytes[HEADER.mirror] = (calibrationStateAt(scan.timeUs).mirrorSide << 7) | 0x40
    bytes[HEADER.mode] = scan.night ? MODE.night : MODE.day
    bytes[HEADER.model] = this.instrument
    viewOf(bytes).setUint32(HEADER.control, control)
    viewOf(bytes).setUint16(HEADER.sampleCount, 2048)
    return bytes
  }

  private opening(
    scan: Scan,
    apid: number,
    position: GroupPosition,
    at: typeof HEADER | typeof ENGINEERING,
  ): Uint8Array {
    const bytes = this.packet(scan, apid, position, at.bytes, at)
    writeTimeUs(bytes, at.endTime, scan.timeUs + SCAN_END_US)
    viewOf(bytes).setUint32(at.scanNumber, scan.scanNumber)
    return bytes
  }

  private packet(
    scan: Scan,
    apid: number,
    position: GroupPosition,
    length: number,
    at: typeof HEADER | typeof ENGINEERING | typeof LINE,
  ): Uint8Array {
    const sequenceCount = this.sequenceCounts.get(apid) ?? 0
    this.sequenceCounts.set(apid, sequenceCount + 1)
    const bytes = buildPacket({ apid, sequenceCount, position, timeUs: at === LINE ? undefined : scan.timeUs }, length)
    writeTimeUs(bytes, at.buildTime, scan.timeUs + FIRST_BUILT_US + (this.counter - scan.firstCounter) * BUILD_STEP_US)
    viewOf(bytes).setUint32(at.counter, this.counter++)
    bytes[at.version] = FORMAT_VERSION
    bytes[at.instrument] = this.instrument
    return bytes
  }
}
