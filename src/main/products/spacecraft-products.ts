// Counts the packets of one spacecraft, and hands them to every product: PDS, RDR, SDR and images.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { ImagerySummary, PreviewStrip, ViirsCounts } from '../../shared/imagery'
import { type InstrumentId, INSTRUMENTS } from '../../shared/instruments/registry'
import type { Link } from '../../shared/links'
import type {
  AtmsSummary,
  ProductCounts,
  ProductFile,
  ProductId,
  ProductSummary,
  ValueFiles,
} from '../../shared/products'
import type { CrisSummary } from '../../shared/sounders'
import { spacecraftByScid } from '../../shared/spacecraft'
import { type VirtualChannel, Demultiplexer } from '../ccsds/demultiplexer'
import { PacketSequencer } from '../ccsds/packet-sequencer'
import { instrumentOf } from '../instruments/apids'
import { PacketStatistics } from '../instruments/counting/packet-statistics'
import { type DiaryEntry, type OrbitState, readDiary } from '../instruments/diary'
import { ScidVote } from '../instruments/scid-vote'
import type { PacketConsumer, PassContext } from './consumer'
import { ProductFailures, GuardedConsumer } from './failures'
import type { SwathRecord } from './imagery/swath-record'
import { type DataSetFiles, PdsWriter } from './pds/writer'
import { GranuleIndex } from './rdr/granule-index'
import { makeRdrs, RDR_FOLDER } from './rdr/rdr'
import { makeSdrs } from './sdr/sdr'

type Imagery = PacketConsumer<ImagerySummary> & { counts(): ViirsCounts; swath(): Promise<SwathRecord | null> }

/** The image products. They are passed in, so that a run that stops at packets saves the time of loading them. */
export interface ImageMakers {
  viirs(context: PassContext, onStrip: (strip: PreviewStrip) => void): Imagery
  atms(context: PassContext): PacketConsumer<AtmsSummary | null>
  /** Runs after the pass, on the file of the instrument's packets. */
  cris?(context: PassContext, packetsPath: string, withSpectra?: boolean): Promise<CrisSummary>
}

export interface ProductOptions {
  folder: string
  /** The input lies in the folder, as frames do. */
  inputIsKept: boolean
  valueFiles?: ValueFiles
  /** Null to stop at the packets. */
  imageMakers: ImageMakers | null
  storedOrbit(spacecraftId: number | null, fromUs: number, toUs: number): Promise<OrbitState[]>
}

const sounderPaths = (summary: AtmsSummary | CrisSummary | null): string[] =>
  summary ? [...summary.pictures.map(({ path }) => path), ...(summary.file ? [summary.file] : [])] : []

export class SpacecraftProducts {
  frameCount = 0
  readonly failures: ProductFailures
  /** New strips of the live picture, for the caller to take. */
  readonly strips: PreviewStrip[] = []

  private readonly demultiplexer = new Demultiplexer((bytes, channel) => this.accept(bytes, channel))
  private readonly sequencer = new PacketSequencer()
  private readonly sender = new ScidVote()
  private readonly statistics = new PacketStatistics()
  private readonly granules = new GranuleIndex(() => spacecraftByScid(this.spacecraftId))
  private readonly diary: DiaryEntry[] = []
  private readonly warnings: string[] = []
  private readonly context: PassContext
  private readonly pds: PdsWriter
  private readonly viirs: GuardedConsumer<ImagerySummary, Imagery> | null
  private readonly atms: GuardedConsumer<AtmsSummary | null> | null

  constructor(private readonly options: ProductOptions) {
    const { folder, imageMakers } = options
    const context: PassContext = {
      folder,
      spacecraftId: () => this.spacecraftId,
      diary: this.diary,
      storedOrbit: (fromUs, toUs) => options.storedOrbit(this.spacecraftId, fromUs, toUs),
      warn: (message) => this.warnings.push(message),
    }
    const onStrip = (strip: PreviewStrip): void => void this.strips.push(strip)
    this.context = context
    this.failures = new ProductFailures(options.inputIsKept)
    this.pds = new PdsWriter(folder)
    this.viirs = imageMakers && new GuardedConsumer('viirs', this.failures, () => imageMakers.viirs(context, onStrip))
    this.atms = imageMakers && new GuardedConsumer('atms', this.failures, () => imageMakers.atms(context))
  }

  /** Takes a VCDU, which must stay unchanged until the next of its channel has come. */
  addFrame(frame: Uint8Array, link: Link): void {
    this.frameCount++
    this.demultiplexer.push(frame, link)
  }

  /** Takes a packet that came without frames. */
  addPacket(bytes: Uint8Array): void {
    this.accept(bytes, null)
  }

  /** Adds a count of faults to the report's warnings, unless it is zero. */
  warnOf(count: number, what: string): void {
    if (count > 0) this.warnings.push(`${what}: ${count}.`)
  }

  /** Puts what was pushed on disk, and waits for the products that lag. */
  async drain(): Promise<void> {
    this.failures.attempt('pds', () => this.pds.flush())
    this.pds.discard()
    await this.viirs?.drain()
    await this.atms?.drain()
  }

  counts(): ProductCounts {
    const granulesOf = (instrument: InstrumentId): number | null =>
      INSTRUMENTS[instrument].rdrs.length === 0 ? null : this.granules.granuleCount(instrument)
    return { spacecraftId: this.spacecraftId, ...this.statistics.counts(this.demultiplexer.channels, granulesOf) }
  }

  viirsCounts(): ViirsCounts | null {
    return this.failures.attempt('viirs', () => this.viirs?.consumer?.counts() ?? null)
  }

  async finish(): Promise<ProductSummary> {
    this.warnOf(this.demultiplexer.contradictions, "Places where a packet's header and its frames disagree")
    this.warnOfMixedPackets()
    const dataSets = this.failures.attempt('pds', () => this.pds.finish(this.spacecraftId))
    const writingRdrs = this.options.imageMakers ? this.writeRdrs(dataSets) : Promise.resolve([])
    const [rdrs, sdrs, atms, imagery, cris] = await Promise.all([
      writingRdrs,
      this.writeSdrs(dataSets),
      this.atms?.finish() ?? null,
      this.viirs?.finish() ?? null,
      // CrIS takes the memory that the RDRs' thread has given back.
      writingRdrs.then(() => this.makeCris(dataSets)),
    ])
    const files = [
      ...this.listed('pds', dataSets?.flatMap(({ record, data }) => [record, data]) ?? []),
      ...this.listed('rdr', rdrs),
      ...this.listed('sdr', sdrs),
      ...this.listed('viirs', imagery?.pictures.map(({ path }) => path) ?? []),
      ...this.listed('atms', sounderPaths(atms)),
      ...this.listed('cris', sounderPaths(cris)),
    ]
    const channels = this.demultiplexer.channels.map(({ id, frames, missing }) => [id, { frames, missing }] as const)
    const { failures, warnings } = this
    const virtualChannels = Object.fromEntries(channels)
    return { ...this.counts(), virtualChannels, files, failures: failures.list, warnings, imagery, atms, cris }
  }

  private get spacecraftId(): number | null {
    return this.demultiplexer.spacecraftId ?? this.sender.spacecraftId
  }

  /** NaN if no packet had a sensible time. */
  private get firstPacketMs(): number {
    return Date.parse(this.counts().firstPacketTime ?? '')
  }

  private accept(bytes: Uint8Array, channel: Readonly<VirtualChannel> | null): void {
    const arrival = this.sequencer.follow(bytes, channel)
    const { packet } = arrival
    this.granules.add(packet, this.pds.add(arrival))
    this.statistics.add(arrival)
    if (!channel) this.sender.add(packet)
    const entry = readDiary(packet)
    if (entry) this.diary.push(entry)
    const instrument = instrumentOf(packet.apid)
    if (instrument === 'viirs' || instrument === 'atms') this[instrument]?.accept(packet)
  }

  /** Returns the paths of those written. */
  private async writeRdrs(dataSets: DataSetFiles[] | null): Promise<string[]> {
    const { folder } = this.options
    const plans = this.granules.plans()
    const strays = this.granules.strayPackets()
    const spacecraft = spacecraftByScid(this.spacecraftId)
    if (strays > 0) this.warnings.push(`Packets in no RDR, as their time is missing or far from the pass: ${strays}.`)
    if (plans.length === 0) return []
    if (!spacecraft) {
      const cause = this.spacecraftId === null ? 'the packets do not tell it' : `id ${this.spacecraftId} is unknown`
      this.warnings.push(`There are no RDRs: each must name its spacecraft, and ${cause}.`)
      return []
    }
    const written: string[] = []
    await this.failures.settle('rdr', () => {
      if (!dataSets) throw new Error('they are made from the packet files')
      const paths = new Map(dataSets.map(({ dataSet, data }) => [dataSet, join(folder, data)]))
      const { firstPacketMs } = this
      return makeRdrs({ folder: join(folder, RDR_FOLDER), spacecraft, plans, firstPacketMs, paths }, (outcome) => {
        if ('name' in outcome) written.push(`${RDR_FOLDER}/${outcome.name}`)
        else this.failures.add('rdr', outcome.error)
      })
    })
    return written
  }

  /** Returns the paths of those written. */
  private async writeSdrs(dataSets: DataSetFiles[] | null): Promise<string[]> {
    const { folder, valueFiles: wanted } = this.options
    const written: string[] = []
    if (!wanted?.sdr && !wanted?.floatMaps) return written
    // If the imagery fails here, its own `finish` reports that.
    const swath = await this.viirs?.consumer?.swath().catch(() => null)
    if (!swath) return written
    await this.failures.settle('sdr', () => {
      const packets = dataSets?.find(({ dataSet }) => dataSet === INSTRUMENTS.viirs.jointDataSet)
      if (!packets) throw new Error('they are made from the packet files')
      const from = { spacecraft: spacecraftByScid(this.spacecraftId), firstPacketMs: this.firstPacketMs }
      return makeSdrs({ folder, wanted, ...from, swath, packetsPath: join(folder, packets.data) }, (outcome) => {
        if ('path' in outcome) written.push(outcome.path)
        else if ('warning' in outcome) this.warnings.push(outcome.warning)
        else this.failures.add('sdr', outcome.error)
      })
    })
    return written
  }

  private makeCris(dataSets: DataSetFiles[] | null): Promise<CrisSummary | null> {
    const { folder, imageMakers, valueFiles } = this.options
    return this.failures.settle('cris', () => {
      if (!imageMakers?.cris || this.granules.granuleCount('cris') === 0) return undefined
      if (!dataSets) throw new Error('they are made from the packet files')
      const packets = dataSets.find(({ dataSet }) => dataSet === INSTRUMENTS.cris.jointDataSet)
      return packets && imageMakers.cris(this.context, join(folder, packets.data), valueFiles?.crisSpectra)
    })
  }

  private warnOfMixedPackets(): void {
    const names = this.sender.senders().map(({ name }) => name)
    if (names.length < 2) return
    this.warnings.push(
      `The packets come from ${names.join(' and ')}, and the products mix them: only frames say whose each packet is. ` +
        "Decode the frames, or each spacecraft's packets by themselves.",
    )
  }

  private listed(product: ProductId, paths: string[]): ProductFile[] {
    return paths.flatMap((path) => {
      const bytes = statSync(join(this.options.folder, path), { throwIfNoEntry: false })?.size
      return bytes === undefined ? [] : [{ product, path, bytes }]
    })
  }
}
