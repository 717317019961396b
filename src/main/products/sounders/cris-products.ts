// Makes CrIS's products from the pass's packet file, once the pass has ended: the file of spectra, the pictures of a
// window channel, and the notes that say what could not be calibrated, and why.
import { join } from 'node:path'
import { CRIS_BANDS, type CrisBand } from '../../../shared/instruments/cris'
import { type CrisSummary, SOUNDER_FILES, SPECTRUM_QUALITY } from '../../../shared/sounders'
import { CRIS_VIEW_US, FIELDS_OF_REGARD, FIELDS_OF_VIEW } from '../../instruments/cris/packets'
import { BAND_FACTS } from '../../instruments/cris/spectra'
import { crisSight } from '../../instruments/sounder-geometry'
import type { PassContext } from '../consumer'
import { CrisArchive } from './cris-archive'
import { CrisConstants } from './cris-constants'
import { type CrisDigest, fillCrisFile } from './cris-file'
import { writeCrisPictures } from './cris-pictures'
import { crisSpectra } from './cris-scans'
import { provenance, writeNetcdf } from './netcdf'
import { countFromOne, locateSpots } from './spots'

const PATTERN = {
  viewUs: CRIS_VIEW_US,
  views: [...countFromOne(FIELDS_OF_REGARD)].map((regard) =>
    [...countFromOne(FIELDS_OF_VIEW)].map((field) => crisSight(regard, field)),
  ),
}

const CAUSES = [
  [SPECTRUM_QUALITY.no_bit_trim_table, 'no bit-trim table from the engineering packet (APID 1290) fits their packets'],
  [SPECTRUM_QUALITY.no_calibration_views, 'the views of space or of the internal target did not come'],
  [SPECTRUM_QUALITY.implausible, 'their phase does not agree with the views of space and of the internal target'],
] as const

const SPECTRA_DECLINED = `CrIS's spectra were not kept, as asked. "hrd finish --cris-spectra" on the pass's folder adds them.`

const countOf = (quality: Uint8Array, flag: number): number => quality.filter((value) => value === flag).length
const bandsText = (bands: CrisBand[]): string => bands.map((band) => BAND_FACTS[band].label).join(', ')

/** The bands that have spectra but not one calibrated, by cause. */
function uncalibrated({ qualities }: CrisDigest): { cause: string; bands: CrisBand[] }[] {
  const causes = qualities.map((quality) =>
    quality.includes(SPECTRUM_QUALITY.good) ? null : CAUSES.slice(1).findLast(([flag]) => quality.includes(flag))?.[1],
  )
  return CAUSES.map(([, cause]) => ({ cause, bands: CRIS_BANDS.filter((_, n) => causes[n] === cause) })).filter(
    ({ bands }) => bands.length > 0,
  )
}

function lossNotes({ qualities }: CrisDigest): string[] {
  return CAUSES.flatMap(([flag, cause]) => {
    const counts = CRIS_BANDS.map((band, n) => ({ band, count: countOf(qualities[n], flag) }))
    const losses = counts.filter(({ count }) => count > 0).map(({ band, count }) => `${count} ${bandsText([band])}`)
    return losses.length > 0
      ? [`CrIS spectra left out, because ${cause}: ${losses.join(', ')}. Their packets are kept.`]
      : []
  })
}

/** `packetsPath` is the file of the instrument's packets. Without spectra, the file keeps positions and the window channel. */
export function makeCrisProducts(context: PassContext, packetsPath: string, withSpectra = true): Promise<CrisSummary> {
  return CrisArchive.read(packetsPath, async (archive) => {
    const { scans, strayPackets } = archive
    const notes: string[] = []
    if (strayPackets > 0)
      notes.push(
        `CrIS packets in no spectrum, as their time, position or length does not fit the pass: ${strayPackets}.`,
      )
    if (scans.length === 0) {
      notes.push('There are no CrIS spectra: no usable earth view came.')
      return { scans: 0, calibratedBands: [], file: null, pictures: [], notes }
    }
    const constants = new CrisConstants(archive.engineering, archive.readings)
    notes.push(...constants.notes)
    if (!withSpectra) notes.push(SPECTRA_DECLINED)
    const spots = await locateSpots(scans, PATTERN, context)

    const bandsInCounts: CrisBand[] = []
    const keepCounts = ({ cause, bands }: { cause: string; bands: CrisBand[] }): void => {
      bandsInCounts.push(...bands)
      notes.push(`CrIS's spectra (${bandsText(bands)}) are in counts, not calibrated: ${cause}.`)
    }
    const write = (): Promise<CrisDigest> =>
      writeNetcdf(join(context.folder, SOUNDER_FILES.cris), async (file) => {
        const spectra = crisSpectra(archive, constants, bandsInCounts)
        const digest = await fillCrisFile(file, { scans, spots, spectra, bandsInCounts, withSpectra })
        file.annotate(provenance('CrIS', 'spectra', context.spacecraftId()))
        file.annotate({ processing_notes: [...notes, ...lossNotes(digest)].join('\n') || 'none' })
        return digest
      })
    if (constants.targetProblem) keepCounts({ cause: constants.targetProblem, bands: [...CRIS_BANDS] })
    let digest = await write()
    // That a whole band cannot be calibrated shows only at the end. The file is then written again, with its counts.
    const failed = uncalibrated(digest)
    failed.forEach(keepCounts)
    if (failed.length > 0) digest = await write()
    notes.push(...lossNotes(digest))

    const calibratedBands = CRIS_BANDS.filter(
      (band, n) => !bandsInCounts.includes(band) && digest.qualities[n].includes(SPECTRUM_QUALITY.good),
    )
    const pictures = await writeCrisPictures(context.folder, scans, spots, digest.windowK)
    if (pictures.length === 0) notes.push('There is no CrIS picture or map: it takes calibrated long-wave spectra.')
    else if (!pictures.some(({ kind }) => kind === 'map'))
      notes.push('There is no CrIS map: the pass has no diary, and the station has no orbit data for its time.')
    return { scans: scans.length, calibratedBands, file: SOUNDER_FILES.cris, pictures, notes }
  })
}
