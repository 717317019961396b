// VIIRS packets in, pictures out: band images and the live picture as the pass runs, composites and maps at its end.
import type { ImagerySummary, PreviewStrip, ViirsCounts } from '../../../shared/imagery'
import { spacecraftByScid, type SpacecraftName } from '../../../shared/spacecraft'
import type { Packet } from '../../ccsds/packet'
import { type CodedScan, ScanAssembler } from '../../instruments/viirs/assembler'
import { type Band, bandOfApid } from '../../instruments/viirs/bands'
import { type BandScan, ScanDecoder } from '../../instruments/viirs/decode'
import { SCAN_PERIOD_US } from '../../instruments/viirs/geometry'
import { ViirsBandCounter } from '../../instruments/viirs/band-counter'
import { MAX_SCANS, type PlacedScan, type ScanRejection, ScanTimeline } from '../../instruments/viirs/timeline'
import { messageOf } from '../../system/errors'
import type { PacketConsumer, PassContext } from '../consumer'
import { BandImages } from './band-images'
import { CompositeMaker } from './composites'
import { PictureList } from './picture-list'
import { isNorthbound, joinEdges, locate, type Strip } from './navigation'
import { Preview } from './preview'
import { composites } from './recipes'
import { BandSubsamples } from './band-subsamples'
import { BandSpool } from './band-spool'

const REFUSALS: Record<ScanRejection, string> = {
  repeated: 'they repeat earlier ones',
  wild: 'neither their time nor their number fits the pass',
  'over-limit': `a picture holds at most ${MAX_SCANS} scans, or half an hour`,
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
    this.assembler.accept(packet)
  }

  drain(): Promise<void> {
    return this.bandImages.drain()
  }

  counts(): ViirsCounts {
    return this.bandCounter.counts(this.assembler.unplacedPackets + this.refusedPackets)
  }

  async finish(): Promise<ImagerySummary> {
    this.assembler.flush()
    this.timeline.flush()
    const { strips, geolocation } = await this.locateAll()
    if (strips.length > 0) {
      const northbound = 2 * strips.filter(isNorthbound).length >= strips.length
      await this.bandImages.finish(strips[strips.length - 1].slot + 1, northbound)
      const pass = { spacecraft: this.spacecraft, strips, northbound, samples: this.samples, spool: this.spool }
      await this.gallery.attempt('The composites could not be made', () =>
        new CompositeMaker(pass, this.gallery).make(),
      )
      if (!geolocation)
        this.gallery.notes.push(
          'There is no map: the pass has no diary, and the station has no orbit data for its time.',
        )
    }
    this.spool.close()
    const notes = [...this.gallery.notes, ...this.qualityNotes()]
    return { counts: this.counts(), pictures: this.gallery.pictures, geolocation, notes }
  }

  abandon(): void {
    this.bandImages.abandon()
    this.spool.close()
  }

  private get spacecraft(): SpacecraftName | null {
    return spacecraftByScid(this.context.spacecraftId())?.name ?? null
  }

  private add({ scan, slot }: PlacedScan<CodedScan>): void {
    const decoded = this.decoder.decode(scan.bands)
    this.bandCounter.countScan(slot, scan.night, decoded.values())
    for (const [band, { predicted }] of scan.headers)
      this.predictorVotes.set(band, (this.predictorVotes.get(band) ?? 0) + (predicted === !!band.predictor ? 1 : -1))
    for (const [band, { restoredZones }] of decoded) if (restoredZones === 0) decoded.delete(band)
    for (const bandScan of decoded.values()) this.bandImages.add(slot, bandScan)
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
    for (const bandScan of decoded.values())
      if (used.includes(bandScan.band)) this.samples.add(slot, bandScan, this.spacecraft)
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
