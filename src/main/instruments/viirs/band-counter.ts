// Counts how much of each VIIRS band was decoded, and explains why a band has nothing.
import { type BandCounts, VIIRS_BAND_NAMES, type ViirsCounts } from '../../../shared/imagery'
import { BAND, type Band, predictionChain, ZONES } from './bands'
import type { BandScan } from './decode'

class BandTotals {
  packets = 0
  scansComplete = 0
  scansPartial = 0
  corruptZones = 0
  decodedZones = 0
  restoredZones = 0
  /** Zones with data, or bow-tie deleted on board beside zones that have data. */
  wholeZones = 0
  /** Night scans that had this band, although it is not always sent at night. */
  extraScans = 0
}

interface ScanRecord {
  night: boolean
  /** The bands that were received whole. */
  bands: Set<Band>
  /** Some band came only in part. */
  damaged: boolean
}

/** A band that is in none of this many undamaged scans is taken not to be broadcast. */
const SCANS_TO_TELL = 3

export class ViirsBandCounter {
  private readonly bands = new Map<Band, BandTotals>()
  private readonly scans: ScanRecord[] = []
  private slots = 0
  /** A lost scan counts as night if the one after it is. */
  private nightSlots = 0

  countPacket(band: Band): void {
    this.of(band).packets++
  }

  countScan(slot: number, night: boolean, decoded: Iterable<BandScan>): void {
    if (night) this.nightSlots += slot + 1 - this.slots
    this.slots = slot + 1
    const record: ScanRecord = { night, bands: new Set(), damaged: false }
    for (const { band, corruptZones, decodedZones, restoredZones, deletedZones } of decoded) {
      const totals = this.of(band)
      totals.corruptZones += corruptZones
      totals.decodedZones += decodedZones
      if (restoredZones === 0) continue
      totals.restoredZones += restoredZones
      totals.wholeZones += restoredZones + deletedZones
      if (night && !band.sentAtNight) totals.extraScans++
      if (restoredZones + deletedZones === band.detectors * ZONES) {
        totals.scansComplete++
        record.bands.add(band)
      } else {
        totals.scansPartial++
        record.damaged = true
      }
    }
    this.scans.push(record)
  }

  counts(unplacedPackets: number): ViirsCounts {
    const broadcast = [...this.bands].filter(([, totals]) => totals.packets > 0).map(([band]) => band)
    const scansComplete = this.scans.filter(({ night, bands }) =>
      broadcast.every((band) => bands.has(band) || (night && !band.sentAtNight)),
    ).length
    return {
      scansComplete,
      scansPartial: this.scans.length - scansComplete,
      scansLost: this.slots - this.scans.length,
      nightScans: this.scans.filter(({ night }) => night).length,
      unplacedPackets,
      bands: VIIRS_BAND_NAMES.map((name) => this.bandCounts(BAND[name])),
    }
  }

  private of(band: Band): BandTotals {
    const totals = this.bands.get(band) ?? new BandTotals()
    this.bands.set(band, totals)
    return totals
  }

  private slotsFor(band: Band): number {
    return band.sentAtNight ? this.slots : this.slots - this.nightSlots + this.of(band).extraScans
  }

  private bandCounts(band: Band): BandCounts {
    const { packets, scansComplete, scansPartial, corruptZones, wholeZones } = this.of(band)
    const scansExpected = packets === 0 ? 0 : this.slotsFor(band)
    const share = wholeZones / (scansExpected * band.detectors * ZONES)
    return {
      band: band.name,
      apid: band.apid,
      packets,
      scansComplete,
      scansPartial,
      scansExpected,
      corruptZones,
      percentComplete: scansExpected === 0 ? null : Math.floor(share * 1000) / 10,
      absent: this.absence(band),
    }
  }

  private absence(band: Band): BandCounts['absent'] {
    const { name } = band
    const { packets, decodedZones, restoredZones } = this.of(band)
    if (restoredZones > 0) return null
    if (decodedZones > 0) {
      const lacking = predictionChain(band).find((link) => this.of(link).restoredZones === 0 && link !== band)
      const cause = `${lacking?.name ?? band.predictor}, which did not come with it`
      return { reason: 'predictor-absent', message: `${name} is sent as a difference that rests on ${cause}.` }
    }
    if (packets > 0 && this.slots > 0)
      return { reason: 'undecodable', message: `Packets of ${name} came, but none held a line that could be used.` }
    if (this.slots > 0 && this.slotsFor(band) === 0)
      return { reason: 'night', message: `${name} needs sunlight, and is not sent at night.` }
    if (this.scans.filter(({ night, damaged }) => !damaged && (band.sentAtNight || !night)).length >= SCANS_TO_TELL)
      return { reason: 'not-broadcast', message: `${name} is not in the broadcast: other bands came, and none of it.` }
    return { reason: 'not-received', message: `No scan of ${name} was received.` }
  }
}
