// VIIRS packets in, pictures out: band images and the live picture as the pass runs, composites and maps at its end.
import { APPROXIMATE_NOTICE, type ImagerySummary, type PreviewStrip, type ViirsCounts } from '../../../shared/imagery'
import { spacecraftByScid, type SpacecraftName } from '../../../shared/spacecraft'
import type { Packet } from '../../ccsds/packet'
import { type CodedScan, ScanAssembler } from '../../instruments/viirs/assembler'
import { BAND, type Band, bandOfApid } from '../../instruments/viirs/bands'
import { DayNightBackground } from '../../instruments/viirs/day-night-background'
import { type BandScan, ScanDecoder } from '../../instruments/viirs/decode'
import { SCAN_PERIOD_US } from '../../instruments/viirs/geometry'
import { ViirsBandCounter } from '../../instruments/viirs/band-counter'
import type { BandLevels } from '../../instruments/viirs/levels'
import { ViewCollector } from '../../instruments/viirs/onboard-views'
import { expectedError } from '../../instruments/viirs/radiometry'
import { MAX_SCANS, type PlacedScan, type ScanRejection, ScanTimeline } from '../../instruments/viirs/timeline'
import { messageOf } from '../../system/errors'
import type { PacketConsumer, PassContext } from '../consumer'
import { dataSetOf } from '../pds/names'
import { BandImages } from './band-images'
import { calibratePass } from './calibration'
import { CompositeMaker } from './composites'
import { PassMap } from './map'
import { PictureList } from './picture-list'
import { isNorthbound, joinEdges, locate, type Strip } from './navigation'
import { Preview } from './preview'
import { composites } from './recipes'
import { BandSubsamples } from './band-subsamples'
import { BandSpool } from './band-spool'
import { VIIRS_DATA_SET } from './stored-scans'
import { recordedBand, recordedMap, SWATH_RECORD_PATH, type SwathRecord, writeSwathRecord } from './swath-record'
import { bandValueScale } from './value-scale'

const REFUSALS: Record<ScanRejection, string> = {
  repeated: 'they repeat earlier ones',
  wild: 'neither their time nor their number fits the pass',
  'over-limit': `a picture holds at most ${MAX_SCANS} scans, or half an hour`,
}

/** What can be worked out only when all scans are in. */
interface Survey {
  /** At least one. */
  strips: Strip[]
  geolocation: ImagerySummary['geolocation']
  levels: Map<Band, BandLevels>
  map: PassMap | null
  record: SwathRecord
}

export class ViirsImagery implements PacketConsumer<ImagerySummary> {
  private readonly timeline = new ScanTimeline<CodedScan>(
    (placed) => this.add(placed),
    (scan, why) => this.refuse(scan, why),
  )
  private readonly assembler = new ScanAssembler((scan) => this.timeline.push(scan))
  private readonly decoder = new ScanDecoder()
  private readonly bandCounter = new ViirsBandCounter()
  private readonly samples = new BandSubsamples()
  private readonly views = new ViewCollector()
  private readonly dayNight = new DayNightBackground()
  /** The length of the VIIRS PDS file so far, which gets the same packets in the same order. */
  private pdsBytes = 0
  private survey: Promise<Survey | null> | null = null
  private readonly gallery: PictureList
  private readonly bandImages: BandImages
  private readonly spool: BandSpool
  private spoolFailed = false
  private preview: Preview | null = null
  private readonly placed: PlacedScan<CodedScan>[] = []
  private readonly refusedScans = new Map<ScanRejection, number>()
  private refusedPackets = 0
  /** For each band, headers that agree with our table on its being predicted, less those that do not. */
  private readonly predictorVotes = new Map<Band, number>()

  constructor(
    private readonly context: PassContext,
    private readonly onStrip: (strip: PreviewStrip) => void,
  ) {
    this.gallery = new PictureList(context.folder)
    this.bandImages = new BandImages(this.gallery)
    this.spool = new BandSpool(context.folder)
  }

  accept(packet: Packet): void {
    const band = bandOfApid(packet.apid)
    if (band) this.bandCounter.countPacket(band)
    this.views.accept(packet)
    this.assembler.accept(packet, this.pdsBytes)
    if (dataSetOf(packet.apid) === VIIRS_DATA_SET) this.pdsBytes += packet.bytes.length
  }

  drain(): Promise<void> {
    return this.bandImages.drain()
  }

  counts(): ViirsCounts {
    return this.bandCounter.counts(this.assembler.unplacedPackets + this.refusedPackets)
  }

  /** Ends the input and calibrates the pass, so that the SDRs can be written while `finish` makes the pictures. */
  async swath(): Promise<SwathRecord | null> {
    return (await (this.survey ??= this.makeSurvey()))?.record ?? null
  }

  async finish(): Promise<ImagerySummary> {
    const survey = await (this.survey ??= this.makeSurvey())
    if (survey) await this.makePictures(survey)
    this.spool.close()
    const calibration = [...(survey?.levels.values() ?? [])].flatMap(({ band, unit }) =>
      unit === 'counts' ? [] : [{ band: band.name, unit, expectedError: expectedError(band, this.spacecraft) }],
    )
    const { pictures } = this.gallery
    const notes = [...this.gallery.notes, ...this.qualityNotes()]
    return { counts: this.counts(), pictures, geolocation: survey?.geolocation ?? null, calibration, notes }
  }

  abandon(): void {
    this.bandImages.abandon()
    this.spool.close()
  }

  private get spacecraft(): SpacecraftName | null {
    return spacecraftByScid(this.context.spacecraftId())?.name ?? null
  }

  private async makePictures({ strips, geolocation, levels, map, record }: Survey): Promise<void> {
    const { gallery, spacecraft, samples, spool } = this
    const { northbound } = record
    await this.bandImages.finish(strips[strips.length - 1].slot + 1, northbound, (band, range) => {
      const own = levels.get(band)
      return own ? bandValueScale(own, range, strips) : null
    })
    await gallery.attempt(`${SWATH_RECORD_PATH} could not be written`, () =>
      writeSwathRecord(this.context.folder, record),
    )
    await gallery.attempt('The composites could not be made', () =>
      new CompositeMaker({ spacecraft, strips, northbound, samples, spool, levels, map }, gallery).make(),
    )
    if (!geolocation)
      gallery.notes.push('There is no map: the pass has no diary, and the station has no orbit data for its time.')
  }

  private add({ scan, slot }: PlacedScan<CodedScan>): void {
    const decoded = this.decoder.decode(scan.bands)
    this.bandCounter.countScan(slot, scan.night, decoded.values())
    for (const [band, { predicted }] of scan.headers)
      this.predictorVotes.set(band, (this.predictorVotes.get(band) ?? 0) + (predicted === !!band.predictor ? 1 : -1))
    for (const [band, { restoredZones }] of decoded) if (restoredZones === 0) decoded.delete(band)
    for (const bandScan of decoded.values()) {
      this.bandImages.add(slot, bandScan)
      this.samples.add(slot, bandScan, this.spacecraft)
      if (bandScan.band === BAND.DNB) this.dayNight.add(bandScan.samples)
    }
    this.show({ scan, slot }, decoded)

    // Keep the scan without its packets, because the timeline may yet correct its time.
    scan.bands.clear()
    scan.headers.clear()
    this.placed.push({ scan, slot })
  }

  private show({ scan, slot }: PlacedScan<CodedScan>, decoded: Map<Band, BandScan>): void {
    const choices = composites(!scan.night, (band) => (decoded.has(band) ? 1 : 0))
    if (choices.length === 0) return
    const used = choices.flatMap(({ bands }) => bands)
    this.preview ??= new Preview(this.spacecraft, this.samples)
    this.onStrip(this.preview.paint(locate({ ...scan, slot }, this.context.diary), choices, decoded))
    try {
      this.spool.keep(slot, scan.bands, used)
    } catch (error) {
      if (!this.spoolFailed) this.gallery.notes.push(`The composites lack some scans: ${messageOf(error)}.`)
      this.spoolFailed = true
    }
  }

  private refuse({ packets }: CodedScan, why: ScanRejection): void {
    this.refusedPackets += packets
    this.refusedScans.set(why, (this.refusedScans.get(why) ?? 0) + 1)
  }

  private async makeSurvey(): Promise<Survey | null> {
    this.assembler.flush()
    this.timeline.flush()
    const { strips, geolocation } = await this.locateAll()
    if (strips.length === 0) return null
    const { spacecraft, samples, placed } = this
    const { levels, notes } = calibratePass({
      ...{ spacecraft, samples, views: this.views.finish(), dayNightDarks: this.dayNight.columnDarks(spacecraft) },
      scans: strips.map((strip, index) => ({ ...placed[index].scan, ...strip })),
    })
    this.gallery.notes.push(...notes)
    const map = PassMap.of(strips)
    const record: SwathRecord = {
      formatVersion: 1,
      notice: APPROXIMATE_NOTICE,
      spacecraft,
      northbound: 2 * strips.filter(isNorthbound).length >= strips.length,
      scans: strips.map(({ slot, timeUs, night, footprint }, index) => {
        return { slot, timeUs, night, state: footprint?.state ?? null, offsets: placed[index].scan.offsets }
      }),
      bands: [...levels.values()].map(recordedBand),
      map: map && recordedMap(map.grid),
    }
    return { strips, geolocation, levels, map, record }
  }

  /** Geolocates every scan: from the diary, and from the orbit store where the diary does not reach. */
  private async locateAll(): Promise<{ strips: Strip[]; geolocation: ImagerySummary['geolocation'] }> {
    let strips = this.placed.map(({ scan, slot }) => locate({ ...scan, slot }, this.context.diary))
    const lacking = strips.filter(({ footprint }) => !footprint)
    if (lacking.length > 0) {
      const middleUs = lacking[lacking.length >> 1].timeUs
      const times = lacking
        .map(({ timeUs }) => timeUs)
        .filter((us) => Math.abs(us - middleUs) < MAX_SCANS * SCAN_PERIOD_US)
      await this.gallery.attempt('The orbit store could not be read', async () => {
        const stored = await this.context.storedOrbit(Math.min(...times), Math.max(...times) + SCAN_PERIOD_US)
        strips = strips.map((strip) => (strip.footprint ? strip : locate(strip, stored)))
      })
    }
    joinEdges(strips)
    const located = strips.filter(({ footprint }) => footprint).length
    const byDiary = strips.length - lacking.length
    return { strips, geolocation: located === 0 ? null : 2 * byDiary >= located ? 'diary' : 'elements' }
  }

  private qualityNotes(): string[] {
    const refused = [...this.refusedScans].map(
      ([why, scans]) =>
        `VIIRS scans left out of the pictures, because ${REFUSALS[why]}: ${scans}. Their packets are kept.`,
    )
    const disputed = [...this.predictorVotes].flatMap(([band, votes]) => (votes < 0 ? [band.name] : []))
    if (disputed.length === 0) return refused
    return [
      ...refused,
      `The packets of ${disputed.join(', ')} flag prediction otherwise than usual; the images may be wrong.`,
    ]
  }
}
