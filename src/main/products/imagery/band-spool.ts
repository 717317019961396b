// A temporary file for the VIIRS bands of the composites, still Rice-coded. A composite's stretch depends on the whole
// pass, so its bands must wait until the end.
import { closeSync, readSync, writevSync } from 'node:fs'
import type { CodedLines } from '../../instruments/viirs/assembler'
import { type Band, predictionChain } from '../../instruments/viirs/bands'
import { openNamelessFile } from '../../system/nameless-file'

interface Entry {
  position: number
  /** The bytes of each detector's records; 0 if it has none. */
  lengths: Uint16Array
}

/** These bands, and those that they are differentially coded against. */
const withPredictors = (bands: Band[]): Set<Band> => new Set(bands.flatMap(predictionChain))
const total = (lengths: Uint16Array): number => lengths.reduce((sum, length) => sum + length, 0)

export class BandSpool {
  private descriptor: number | null = null
  private bytes = 0
  private readonly scans = new Map<number, Map<Band, Entry>>()

  constructor(private readonly folder: string) {}

  keep(slot: number, coded: Map<Band, CodedLines>, bands: Band[]): void {
    const entries = new Map<Band, Entry>()
    this.scans.set(slot, entries)
    for (const band of withPredictors(bands)) {
      const lines = coded.get(band)
      if (!lines) continue
      const lengths = Uint16Array.from(lines, (records) => records?.length ?? 0)
      const present = lines.filter((records) => records !== null)
      if (writevSync(this.open(), present, this.bytes) < total(lengths)) throw new Error('the disk is full')
      entries.set(band, { position: this.bytes, lengths })
      this.bytes += total(lengths)
    }
  }

  read(slot: number, bands: Band[]): Map<Band, CodedLines> {
    const coded = new Map<Band, CodedLines>()
    for (const band of withPredictors(bands)) {
      const entry = this.scans.get(slot)?.get(band)
      if (!entry) continue
      const bytes = new Uint8Array(total(entry.lengths))
      readSync(this.open(), bytes, 0, bytes.length, entry.position)
      let end = 0
      coded.set(
        band,
        Array.from(entry.lengths, (length) => (length === 0 ? null : bytes.subarray(end, (end += length)))),
      )
    }
    return coded
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor)
    this.descriptor = null
    this.scans.clear()
  }

  private open(): number {
    return (this.descriptor ??= openNamelessFile(this.folder))
  }
}
