// The whole measurement on the Sun with a rotator: search, centre the beam, scan across it both ways on each axis, and
// compare it with cold sky on either side at the same elevation.
import { greatest, mean, median, range, sum } from 'd3-array'
import type { Estimate, SunMeasurement, SunOffsets } from '../../shared/commissioning'
import {
  excessAt,
  type BeamShape,
  type ScanPoint,
  type ScanProgress,
  type ScanStep,
  type SkyOffset,
  type SolarFlux,
} from '../../shared/sun-session'
import { RADIANS_PER_DEGREE } from '../orbit/vector'
import { RotatorMoveError } from '../rotator/arrival'
import { InputError } from '../system/errors'
import { fitBeam, type BeamFit, type BeamPoint } from './beam-fit'
import { checkSunIsUp, scanWarnings } from './checks'
import { beamwidthFromScan, coldSkyAt, decibels, meanExcess, measurementOf } from './g-over-t'
import { ClippingError, SunProbe, type ProbeReading, type SunEquipment } from './sun-probe'
import { distanceDeg, searchForSun } from './sun-search'

export interface SunScanRequest extends SunEquipment {
  flux: SolarFlux
  simulated: boolean
  stopped: AbortSignal
  onProgress(progress: ScanProgress): void
}

/** The share of the progress bar at which each step begins and ends. */
const SHARES: Record<ScanStep, [number, number]> = {
  slewing: [0, 0.1],
  searching: [0.1, 0.4],
  centring: [0.4, 0.5],
  scanning: [0.5, 0.85],
  comparing: [0.85, 1],
}
const DWELL_MS = { scan: 300, compare: 1500 }
const GAIN_CHANGES = 3
const PLACES_OF_LAG = 4
const CENTRING = { rounds: 5, firstRadiusDeg: 0.5, radiusInWidths: 0.4 }
/** The places of a scan, in widths from the centre. The ends get a fifth of the peak. */
const SCAN_PLACES = range(-3, 4).map((step) => step / 4)
const COLD_SKY = { leastDeg: 5, inWidths: 2.5, beforeWidthIsKnownDeg: 8 }
const COMPARISONS = 3
/** Readings that leave Y − 1 less certain than this share of it (0.4 dB) were disturbed, and are taken again. */
const STEADY = { share: 0.1, mostRounds: 3 }
/** Above 75° a step aside takes a long turn of the azimuth, whereas the sky a few degrees lower is just as cold. */
const HIGH_SUN_LEVER = Math.cos(75 * RADIANS_PER_DEGREE)
/** The ephemeris is good to 0.01°, and active regions pull the Sun's radio centre off that of its disc. */
const SUN_CENTRE_UNCERTAINTY_DEG = 0.02
const DIRECTIONS = ['acrossDeg', 'upDeg'] as const

interface Comparison {
  excess: Estimate
  onSun: ProbeReading
  sidesApartDb: number
}

const meanWidth = ({ width }: BeamShape): number => Math.sqrt(width.acrossDeg * width.upDeg)

const noBeam = (): InputError =>
  new InputError(
    'The noise rose in one place, but not as it does when a beam crosses the Sun. It may be interference or a warm ' +
      'object, the Sun may be too weak for this dish, or the rotator may step too coarsely for its beam.',
  )

/** Parks the dish at the end, so that it does not stay on the Sun. A rotator that has a fault is stopped instead. */
export async function scanSun(request: SunScanRequest): Promise<SunMeasurement> {
  const { rotator, location, clock, stopped } = request
  checkSunIsUp(location, clock.now())
  const probe = new SunProbe(request, stopped)
  try {
    return await new SunScan(request, probe).measure()
  } catch (error) {
    if (!(error instanceof RotatorMoveError && probe.ordered && rotator.state.problem)) throw error
    throw new RotatorMoveError(`${error.message.replace(' Trying again.', '')} The dish may be left facing the Sun.`)
  } finally {
    const action = rotator.state.problem ? 'stop' : 'park'
    // A refusal means that the rotator is gone, which the error on its way out says already.
    if (probe.ordered && probe.hasRotator) await rotator.command({ action }).catch(() => {})
  }
}

class SunScan {
  private progress: ScanProgress = {
    step: 'slewing',
    fraction: 0,
    search: [],
    scans: { acrossDeg: [], upDeg: [] },
    beam: null,
  }
  /** The readings of cold sky, which alternate between the two sides of the Sun. */
  private cold: ProbeReading[] = []

  constructor(
    private readonly request: SunScanRequest,
    private readonly probe: SunProbe,
  ) {}

  async measure(): Promise<SunMeasurement> {
    const { autoGain } = this.request.radiometer
    this.report('slewing', 0)
    await this.probe.approach((fraction) => this.report('slewing', fraction))
    let middle: SkyOffset = { acrossDeg: 0, upDeg: 0 }
    for (let gainChanges = 0; ; gainChanges++) {
      try {
        return await this.measureFrom(middle, gainChanges > 0)
      } catch (error) {
        if (!(error instanceof ClippingError) || !autoGain || gainChanges === GAIN_CHANGES) throw error
        // Readings at different gains cannot be compared, so all is done again, from where the radio clipped.
        middle = error.reading
        await autoGain()
      }
    }
  }

  private async measureFrom(middle: SkyOffset, gainChanged: boolean): Promise<SunMeasurement> {
    const { probe, request } = this
    const { flux, location, simulated, radiometer } = request
    this.cold = []
    const found = await searchForSun(probe, middle, request.beamwidthDeg, (readings, fraction) => {
      const floor = median(readings, ({ power }) => power) ?? 1
      this.report('searching', fraction, { search: readings.map((reading) => plotted(reading, reading.power / floor)) })
    })
    const { forth, back } = await this.scan(await this.centre(await this.confirm(found)))
    const [beam, ...oneWay] = [[...forth, ...back], forth, back].map((readings) => fitBeam(this.beamPoints(readings)))
    if (!beam) throw noBeam()
    const timeMs = mean([...forth, ...back], (reading) => reading.timeMs) ?? request.clock.now()
    const beamwidthDeg = this.beamwidth(beam, timeMs)
    if (!(beamwidthDeg.value > 0)) throw noBeam()
    // Backlash moves the peak of each scan along its direction. The mean of the two is free of it.
    const [first, second] = oneWay.map((fit) => (fit ?? beam).centre)
    const backlash = { acrossDeg: first.acrossDeg - second.acrossDeg, upDeg: first.upDeg - second.upDeg }
    const { excess, onSun, sidesApartDb } = await this.compareUntilSteady(beam)
    const coldLevel = Math.sqrt(this.cold[0].power)
    return measurementOf({
      ...{ timeMs, location, flux, simulated, excess, beamwidthDeg },
      offsets: this.offsets(beam, backlash, onSun.correction),
      warnings: scanWarnings({ beam, backlash, sidesApartDb, gainChanged, isLow: coldLevel < radiometer.leastLevel }),
    })
  }

  /** Returns to where the search saw the Sun. If the samples come late, it was at one of the places before that. */
  private async confirm(found: ProbeReading[]): Promise<SkyOffset> {
    this.report('centring', 0)
    const cold = await this.visitCold(found[0], COLD_SKY.beforeWidthIsKnownDeg, DWELL_MS.compare)
    for (const place of found.slice(0, PLACES_OF_LAG))
      if ((await this.probe.timeSettling(cold, place)) > Math.sqrt(cold.power * found[0].power)) return place
    throw noBeam()
  }

  /** Fits the beam to a ring of points, and moves and resizes the ring until it sits on the beam's flanks. */
  private async centre(found: SkyOffset): Promise<BeamShape> {
    let [centre, radiusDeg] = [found, CENTRING.firstRadiusDeg]
    for (const round of range(CENTRING.rounds)) {
      this.report('centring', round / CENTRING.rounds)
      if (round > 0) await this.visitCold(centre, COLD_SKY.beforeWidthIsKnownDeg, DWELL_MS.scan)
      const readings = [await this.probe.visit(centre, DWELL_MS.scan)]
      for (const angle of range(0, 360, 60).map((degrees) => degrees * RADIANS_PER_DEGREE)) {
        const acrossDeg = centre.acrossDeg + radiusDeg * Math.cos(angle)
        readings.push(
          await this.probe.visit({ acrossDeg, upDeg: centre.upDeg + radiusDeg * Math.sin(angle) }, DWELL_MS.scan),
        )
      }
      const points = this.beamPoints(readings)
      const fit = fitBeam(points)
      const top = greatest(points, ({ excess }) => excess) ?? points[0]
      if (fit && distanceDeg(fit.centre, centre) < 2 * radiusDeg) {
        const wantedDeg = Math.min(CENTRING.radiusInWidths * meanWidth(fit), 2 * radiusDeg)
        if (distanceDeg(fit.centre, centre) < radiusDeg && wantedDeg < 1.5 * radiusDeg) return fit
        centre = fit.centre
        radiusDeg = wantedDeg
      } else {
        const isFlat = points.every(({ excess }) => excess > top.excess / 2)
        if (isFlat) radiusDeg *= 1.6
        else if (top === points[0]) radiusDeg /= 1.6
        centre = top
      }
    }
    throw noBeam()
  }

  private async scan(rough: BeamShape): Promise<Record<'forth' | 'back', ProbeReading[]>> {
    const legs: Record<'forth' | 'back', ProbeReading[]> = { forth: [], back: [] }
    const { centre } = rough
    const widthDeg = meanWidth(rough)
    const visitCold = (): Promise<ProbeReading> => this.visitCold(centre, coldDistanceDeg(rough), DWELL_MS.compare / 2)
    await visitCold()
    for (const direction of DIRECTIONS) {
      const scanned: ProbeReading[] = []
      const show = (): void => {
        const points = this.beamPoints(scanned).map((point) => plotted(point, 1 + point.excess))
        const fraction = (legs.forth.length + legs.back.length) / (4 * SCAN_PLACES.length)
        this.report('scanning', fraction, { scans: { ...this.progress.scans, [direction]: points } })
      }
      for (const [leg, sign] of [[legs.forth, 1] as const, [legs.back, -1] as const]) {
        for (const place of SCAN_PLACES) {
          const offset = { ...centre, [direction]: centre[direction] + sign * place * widthDeg }
          const reading = await this.probe.visit(offset, DWELL_MS.scan)
          leg.push(reading)
          scanned.push(reading)
          show()
        }
      }
      await visitCold()
      show()
    }
    return legs
  }

  private async compareUntilSteady(beam: BeamFit): Promise<Comparison> {
    for (let round = 1; ; round++) {
      const comparison = await this.compare(beam)
      const { value, uncertainty } = comparison.excess
      if (uncertainty < STEADY.share * value) return comparison
      if (round < STEADY.mostRounds) continue
      if (value > 3 * uncertainty) return comparison
      throw new InputError(
        'The Sun was found and scanned, but repeated readings on it and beside it disagree. Interference may come and ' +
          'go, the samples may stall on a busy computer, or the Sun may be too weak for this dish. Try again.',
      )
    }
  }

  /** Y − 1 at the beam's centre. Each reading on the Sun lies between two of cold sky, one from either side. */
  private async compare(beam: BeamFit): Promise<Comparison> {
    const { centre, width, peak } = beam
    const onSun: ProbeReading[] = []
    for (const done of range(COMPARISONS)) {
      this.report('comparing', done / COMPARISONS, { beam: { centre, width, peak } })
      onSun.push(await this.probe.visit(centre, DWELL_MS.compare))
      await this.visitCold(centre, coldDistanceDeg(beam), DWELL_MS.compare)
    }
    this.report('comparing', 1)
    const repeats = this.beamPoints(onSun).map((point) => (point.excess * peak) / excessAt(beam, point))
    const [before, between, after] = this.cold.slice(-3)
    const sidesApart = between.power / coldSkyAt([before, after], between.timeMs)
    const noise = Math.hypot(...onSun.map(({ scatter }) => scatter), before.scatter, between.scatter, after.scatter)
    const excess = meanExcess(repeats, [noise / COMPARISONS, (sidesApart - 1) / 2])
    return { excess, onSun: onSun[0], sidesApartDb: Math.abs(decibels(sidesApart)) }
  }

  /** Takes the other side than last time, unless an end stop is in the way. */
  private async visitCold({ acrossDeg, upDeg }: SkyOffset, awayDeg: number, dwellMs: number): Promise<ProbeReading> {
    const side = this.cold.length % 2 === 0 ? 1 : -1
    const places = [side, -side].map((sign) => ({ acrossDeg: acrossDeg + sign * awayDeg, upDeg }))
    if (this.probe.lever < HIGH_SUN_LEVER) places.unshift({ acrossDeg, upDeg: upDeg - awayDeg })
    const reading = await this.probe.visit(places.find((place) => this.probe.reaches(place)) ?? places[0], dwellMs)
    this.cold.push(reading)
    return reading
  }

  private beamPoints(readings: ProbeReading[]): BeamPoint[] {
    return readings.map(({ acrossDeg, upDeg, power, timeMs }) => ({
      acrossDeg,
      upDeg,
      excess: power / coldSkyAt(this.cold, timeMs) - 1,
    }))
  }

  private beamwidth(beam: BeamFit, timeMs: number): Estimate {
    // The Sun has risen or sunk since the probe fixed its scale across.
    const stretch = Math.cos(this.probe.sun(timeMs).elevationDeg * RADIANS_PER_DEGREE) / this.probe.lever
    const value = meanWidth(beam) * Math.sqrt(stretch)
    const variance = sum(DIRECTIONS, (direction) => (beam.widthUncertainty[direction] / beam.width[direction]) ** 2)
    return beamwidthFromScan({ value, uncertainty: (value * Math.sqrt(variance)) / 2 })
  }

  private offsets(beam: BeamFit, backlash: SkyOffset, correction: ProbeReading['correction']): SunOffsets {
    const along = (direction: keyof SkyOffset, lever: number, correctionDeg: number): Estimate => ({
      value: beam.centre[direction] / lever + correctionDeg,
      uncertainty:
        Math.hypot(beam.centreUncertainty[direction], backlash[direction] / 2, SUN_CENTRE_UNCERTAINTY_DEG) / lever,
    })
    return {
      azimuthDeg: along('acrossDeg', this.probe.lever, correction.azimuthDeg),
      elevationDeg: along('upDeg', 1, correction.elevationDeg),
    }
  }

  private report(step: ScanStep, fraction: number, change: Partial<ScanProgress> = {}): void {
    const [from, to] = SHARES[step]
    this.progress = { ...this.progress, ...change, step, fraction: from + fraction * (to - from) }
    this.request.onProgress(this.progress)
  }
}

const coldDistanceDeg = (beam: BeamShape): number => Math.max(COLD_SKY.leastDeg, COLD_SKY.inWidths * meanWidth(beam))

const plotted = ({ acrossDeg, upDeg }: SkyOffset, ratio: number): ScanPoint => ({
  acrossDeg,
  upDeg,
  powerDb: decibels(ratio),
})
