// Decodes a VIIRS scan's packets to each band's samples: Rice decompression, checks, and the predictor band added back.
import { ABSENT, viirs } from '../../../native/viirs'
import type { CodedLines } from './assembler'
import { BAND, type Band, BANDS, ZONES } from './bands'

export interface BandScan {
  band: Band
  /** A line per detector, from detector 0, not aggregated. Valid until the decoder's next scan. */
  samples: Uint16Array
  /** For each detector, a bit per zone that bow-tie deletion removed. */
  deleted: Uint8Array
  deletedZones: number
  /** Zones that came but could not be decoded. */
  corruptZones: number
  /** Zones that were decoded, before and after adding the predictor. */
  decodedZones: number
  restoredZones: number
}

const bitsIn = (mask: number): number => (mask === 0 ? 0 : 1 + bitsIn(mask & (mask - 1)))

/** The samples as they were sent, without the predictor. */
export function decompressBand(
  band: Band,
  lines: CodedLines,
  samples: Uint16Array = new Uint16Array(band.detectors * band.lineSamples),
): BandScan {
  const deleted = new Uint8Array(band.detectors)
  const scan = { band, samples, deleted, deletedZones: 0, corruptZones: 0, decodedZones: 0, restoredZones: 0 }
  lines.forEach((records, detector) => {
    const line = samples.subarray(detector * band.lineSamples, (detector + 1) * band.lineSamples)
    if (!records) return line.fill(ABSENT)
    const zones = viirs.decodeLine(records, band.zoneSamples, line)
    deleted[detector] = zones.deleted
    scan.deletedZones += bitsIn(zones.deleted)
    scan.decodedZones += bitsIn(zones.decoded)
    scan.corruptZones += ZONES - bitsIn(zones.decoded | zones.deleted)
  })
  return scan
}

function zonesWithData({ band, samples }: BandScan): number {
  let count = 0
  for (let at = 0, zone = 0; at < samples.length; at += band.zoneSamples[zone++ % ZONES])
    if (samples[at] !== ABSENT) count++
  return count
}

/** Reuses one buffer per band, since a pass has thousands of band scans of up to 400 kB. */
export class ScanDecoder {
  private readonly buffers = new Map<Band, Uint16Array>()

  decode(coded: Map<Band, CodedLines>): Map<Band, BandScan> {
    const scans = new Map<Band, BandScan>()
    for (const band of BANDS) {
      const lines = coded.get(band)
      if (!lines) continue
      const scan = decompressBand(band, lines, this.buffers.get(band))
      this.buffers.set(band, scan.samples)
      if (band.predictor) {
        const predictor = scans.get(BAND[band.predictor])
        if (predictor) viirs.applyPredictor(scan.samples, band.lineSamples, predictor.samples, 1)
        else scan.samples.fill(ABSENT)
      }
      scan.restoredZones = zonesWithData(scan)
      scans.set(band, scan)
    }
    return scans
  }
}
