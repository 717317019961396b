// Cuts a pass's input into frames or packets, and gives each spacecraft products of its own. Spacecraft share VCIDs and
// APIDs but not their counters, so frames are parted by SCID before anything else reads them.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { PREVIEW_ROWS_PER_SCAN, type PreviewStrip, type ViirsCounts } from '../../shared/imagery'
import type { Link } from '../../shared/links'
import { spacecraftFolder } from '../../shared/pass-folder'
import type { PassSummary, ProductCounts, ProductFailure, ProductSummary } from '../../shared/products'
import { spacecraftLabel } from '../../shared/spacecraft'
import { CaduSplitter } from '../ccsds/cadu-splitter'
import { PacketSplitter } from '../ccsds/packet-splitter'
import { readVcduHeader } from '../ccsds/vcdu'
import { moveProducts, removeEmptyFolders } from './earlier-products'
import type { ProductFailures } from './failures'
import { type ProductOptions, SpacecraftProducts } from './spacecraft-products'

/** The same summary, with its paths reckoned from the pass folder instead of the spacecraft's own. */
function seenFromPassFolder(summary: ProductSummary): ProductSummary {
  const { spacecraftId, files, imagery, atms, cris } = summary
  const inner = (path: string): string => `${spacecraftFolder(spacecraftId ?? 0)}/${path}`
  const moved = <Item extends { path: string }>(items: Item[]): Item[] =>
    items.map((item) => ({ ...item, path: inner(item.path) }))
  return {
    ...summary,
    files: moved(files),
    imagery: imagery && { ...imagery, pictures: moved(imagery.pictures) },
    atms: atms && { ...atms, pictures: moved(atms.pictures), file: atms.file && inner(atms.file) },
    cris: cris && { ...cris, pictures: moved(cris.pictures), file: cris.file && inner(cris.file) },
  }
}

export class PassProducts {
  readonly frames = new CaduSplitter((frame, link) => this.route(frame, link))
  readonly packets = new PacketSplitter((bytes) => this.first.addPacket(bytes))

  /** The spacecraft heard first writes straight into the pass folder, since it is nearly always the only one. */
  private readonly first: SpacecraftProducts
  private readonly byScid = new Map<number, SpacecraftProducts>()
  private readonly picture = { painter: null as SpacecraftProducts | null, rowOffset: 0, rows: 0 }

  constructor(private readonly options: ProductOptions) {
    this.first = new SpacecraftProducts(options)
  }

  /** The failures of the products that are being written straight into the pass folder. */
  get failures(): ProductFailures {
    return this.first.failures
  }

  /** The failures of all spacecraft. Where there are several, each failure names its own. */
  allFailures(): ProductFailure[] {
    if (this.byScid.size < 2) return this.failures.list
    return [...this.byScid].flatMap(([scid, { failures }]) =>
      failures.list.map(({ product, message }) => ({ product, message: `For ${spacecraftLabel(scid)}: ${message}` })),
    )
  }

  /** The new strips of the live picture. After a change of spacecraft the picture goes on below what it has. */
  takeStrips(): PreviewStrip[] {
    const { picture } = this
    return [...new Set([this.first, ...this.byScid.values()])].flatMap((products) =>
      products.strips.splice(0).map((strip) => {
        if (products !== picture.painter && picture.rows > 0) picture.rowOffset = picture.rows - strip.row
        const row = strip.row + picture.rowOffset
        picture.painter = products
        picture.rows = Math.max(picture.rows, row + PREVIEW_ROWS_PER_SCAN)
        return { ...strip, row }
      }),
    )
  }

  /** Puts what was pushed on disk, and waits for the products that lag. */
  async drain(): Promise<void> {
    for (const products of this.ranked()) await products.drain()
  }

  counts(): ProductCounts {
    return this.ranked()[0].counts()
  }

  viirsCounts(): ViirsCounts | null {
    return this.ranked()[0].viirsCounts()
  }

  async finish(): Promise<PassSummary> {
    this.frames.end()
    this.packets.end()
    const ranked = this.ranked()
    ranked[0].warnOf(this.frames.skippedBytes, 'Bytes of frames.cadu that belong to no whole frame')
    ranked[0].warnOf(this.packets.skippedBytes, 'Bytes of the input that belong to no whole packet')
    // One at a time, because each takes threads and memory for its pictures.
    const summaries: ProductSummary[] = []
    for (const products of ranked) summaries.push(await products.finish())
    const [main, ...others] = summaries
    const { skippedBytes } = this.packets
    if (others.length === 0) return skippedBytes > 0 ? { ...main, skippedPacketBytes: skippedBytes } : main
    if (ranked[0] !== this.first) {
      moveProducts(this.options.folder, this.folderOf(summaries[ranked.indexOf(this.first)].spacecraftId ?? 0))
      moveProducts(this.folderOf(main.spacecraftId ?? 0), this.options.folder)
    }
    removeEmptyFolders(this.options.folder)
    return { ...main, failures: this.allFailures(), others: others.map(seenFromPassFolder) }
  }

  /** Most frames first and, in a tie, the lower SCID: the order of the chain's `SpacecraftCounter`. */
  private ranked(): SpacecraftProducts[] {
    if (this.byScid.size < 2) return [this.first]
    return [...this.byScid].sort((a, b) => b[1].frameCount - a[1].frameCount || a[0] - b[0]).map((entry) => entry[1])
  }

  private route(frame: Uint8Array, link: Link): void {
    const { scid } = readVcduHeader(frame)
    const products = this.byScid.get(scid) ?? this.open(scid)
    products.addFrame(frame, link)
  }

  private open(scid: number): SpacecraftProducts {
    let products = this.first
    if (this.byScid.size > 0) {
      const folder = this.folderOf(scid)
      products = new SpacecraftProducts({ ...this.options, folder })
      products.failures.attempt('pds', () => mkdirSync(folder, { recursive: true }))
    }
    this.byScid.set(scid, products)
    return products
  }

  private folderOf(scid: number): string {
    return join(this.options.folder, spacecraftFolder(scid))
  }
}
