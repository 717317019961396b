// Turns the scans of a pass into spectra, one scan at a time, with the calibration views of the scans around it.
import { CRIS_BANDS, type CrisBand } from '../../../shared/instruments/cris'
import { SPECTRUM_QUALITY } from '../../../shared/sounders'
import { blankCalibration, calibrate, fitCalibration, magnitudes } from '../../instruments/cris/calibration'
import { FIELDS_OF_VIEW, type InterferogramPacket, SPOTS_PER_SCAN } from '../../instruments/cris/packets'
import { planckRadiance } from '../../instruments/cris/planck'
import { BandTransform, channelsOf, wavenumbersOf } from '../../instruments/cris/spectra'
import { clamp } from '../../orbit/vector'
import type { CrisArchive } from './cris-archive'
import type { CrisConstants, ScanConstants } from './cris-constants'

/** The calibration views of so many scans are averaged. */
const WINDOW_SCANS = 9
/** Twice what a scan has of one band and field of view. More come only from a file that repeats its packets. */
const MAX_BATCH = 64

/** One band of one scan: for each field of regard and of view a quality, and a value for each channel. */
export interface BandSpectra {
  values: Float32Array
  quality: Uint8Array
}

interface CalibrationView {
  packet: Pick<InterferogramPacket, 'type' | 'sweep'>
  spectrum: Float32Array
}

class BandProcessor {
  readonly spectra: BandSpectra
  private readonly channels: number
  private readonly transform: BandTransform
  private readonly calibrations
  /** By the index of the scan. */
  private readonly views = new Map<number, CalibrationView[]>()

  constructor(readonly band: CrisBand) {
    this.channels = channelsOf(band)
    this.transform = new BandTransform(band)
    this.calibrations = [blankCalibration(this.channels), blankCalibration(this.channels)]
    const values = new Float32Array(SPOTS_PER_SCAN * this.channels)
    this.spectra = { values, quality: new Uint8Array(SPOTS_PER_SCAN) }
  }

  /** Takes a scan's calibration views into the window, and drops the scan that leaves it. */
  addViews(scan: number, packets: InterferogramPacket[], constants: ScanConstants): void {
    const views: CalibrationView[] = []
    for (let field = 1; field <= FIELDS_OF_VIEW; field++) {
      for (const [{ type, sweep }, spectrum] of this.transformed(packets, field, constants))
        if (spectrum) views.push({ packet: { type, sweep }, spectrum: spectrum.slice() })
    }
    this.views.set(scan, views).delete(scan - WINDOW_SCANS)
  }

  /** Fills `spectra` with radiances, or else with the magnitudes in counts. */
  process(earth: InterferogramPacket[], constants: ScanConstants, inCounts: boolean): void {
    const { values, quality } = this.spectra
    const radiance = wavenumbersOf(this.band).map((wavenumber) => planckRadiance(wavenumber, constants.targetK ?? NaN))
    quality.fill(SPECTRUM_QUALITY.not_received)
    for (let field = 1; field <= FIELDS_OF_VIEW; field++) {
      const fitted = this.calibrations.map((_, sweep) => !inCounts && this.fit(field, sweep, radiance))
      for (const [{ position, sweep }, spectrum] of this.transformed(earth, field, constants)) {
        const spot = (position - 1) * FIELDS_OF_VIEW + field - 1
        const out = values.subarray(spot * this.channels, (spot + 1) * this.channels)
        if (!spectrum) quality[spot] = SPECTRUM_QUALITY.no_bit_trim_table
        else if (inCounts) {
          magnitudes(spectrum, out)
          quality[spot] = SPECTRUM_QUALITY.good
        } else if (!fitted[sweep]) quality[spot] = SPECTRUM_QUALITY.no_calibration_views
        else
          quality[spot] = SPECTRUM_QUALITY[calibrate(spectrum, this.calibrations[sweep], out) ? 'good' : 'implausible']
      }
    }
    quality.forEach((flag, spot) => {
      if (flag !== SPECTRUM_QUALITY.good) values.fill(NaN, spot * this.channels, (spot + 1) * this.channels)
    })
  }

  /** False if the window lacks a view of space or of the target. */
  private fit(field: number, sweep: number, targetRadiance: Float64Array): boolean {
    const own = [...this.views.values()].flatMap((views) =>
      views.filter(({ packet }) => packet.type.fieldOfView === field && packet.sweep === sweep),
    )
    const [space, target] = ['space', 'target'].map((view) =>
      own.filter(({ packet }) => packet.type.view === view).map(({ spectrum }) => spectrum),
    )
    if (space.length === 0 || target.length === 0) return false
    fitCalibration({ space, target }, targetRadiance, this.calibrations[sweep])
    return true
  }

  /** The packets of this band and field, each with its spectrum, or with none if no table fits it. */
  private transformed(
    packets: InterferogramPacket[],
    field: number,
    { bitTrims, laserNm }: ScanConstants,
  ): [InterferogramPacket, Float32Array | undefined][] {
    const own = packets.filter(({ type }) => type.band === this.band && type.fieldOfView === field).slice(0, MAX_BATCH)
    const fitting = own.flatMap((packet) => {
      const table = bitTrims[this.band].find(({ trimmedBytes }) => trimmedBytes === packet.trimmed.length)
      return table ? [{ packet, table, trimmed: packet.trimmed }] : []
    })
    const spectra = this.transform.spectraOf(fitting, field, laserNm)
    const byPacket = new Map(fitting.map(({ packet }, n) => [packet, spectra[n]]))
    return own.map((packet) => [packet, byPacket.get(packet)])
  }
}

/** Yields the bands of each scan of the archive, in the order of CRIS_BANDS. The next scan overwrites them. */
export async function* crisSpectra(
  archive: CrisArchive,
  constants: CrisConstants,
  bandsInCounts: readonly CrisBand[],
): AsyncGenerator<BandSpectra[]> {
  const { scans } = archive
  const processors = CRIS_BANDS.map((band) => new BandProcessor(band))
  let viewed = 0
  for (const [index, scan] of scans.entries()) {
    const windowEnd = clamp(index + (WINDOW_SCANS + 1) / 2, WINDOW_SCANS, scans.length)
    for (; viewed < windowEnd; viewed++) {
      const views = (await archive.interferogramsOf(scans[viewed])).filter(({ type }) => type.view !== 'earth')
      for (const processor of processors) processor.addViews(viewed, views, constants.at(scans[viewed].timeUs))
    }
    const earth = (await archive.interferogramsOf(scan)).filter(({ type }) => type.view === 'earth')
    const current = constants.at(scan.timeUs)
    for (const processor of processors) processor.process(earth, current, bandsInCounts.includes(processor.band))
    yield processors.map(({ spectra }) => spectra)
  }
}
