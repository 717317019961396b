// Answers the viewer's cursor: finds a picture in a pass's report, and has its instrument's reader look at one pixel.
// The readers are loaded when they are first asked.
import { join } from 'node:path'
import type { Picture } from '../../../shared/imagery'
import type { PixelReading, SpotSpectrum } from '../../../shared/readings'
import { codeOf, InputError } from '../../system/errors'
import { readReport } from '../pass/read-report'
import { liesWithin } from '../paths'

/** Pixels count from the top left of the picture's file, before any turning by the viewer. */
export interface PicturePixel {
  path: string
  x: number
  y: number
}

export interface PictureReading {
  /** Null beside the swath, and in a pass whose products hold no positions. */
  reading: PixelReading | null
  /** Of a sounder's spot alone. */
  spectrum: SpotSpectrum | null
}

const NOTHING: PictureReading = { reading: null, spectrum: null }

interface ListedPicture {
  instrument: 'viirs' | 'atms' | 'cris'
  picture: Picture
  /** The sounder's NetCDF file. */
  file?: string | null
}

async function findPicture(folder: string, path: string): Promise<ListedPicture> {
  const report = await readReport(folder)
  const listed = [report, ...(report?.otherSpacecraft ?? [])].flatMap((spacecraft): ListedPicture[] => {
    const { imagery, atms, cris } = spacecraft?.products ?? {}
    return [
      ...(imagery?.pictures ?? []).map((picture) => ({ instrument: 'viirs' as const, picture })),
      ...(atms?.pictures ?? []).map((picture) => ({ instrument: 'atms' as const, picture, file: atms?.file })),
      ...(cris?.pictures ?? []).map((picture) => ({ instrument: 'cris' as const, picture, file: cris?.file })),
    ]
  })
  const found = listed.find(({ picture }) => picture.path === path)
  if (!found) throw new InputError(`This pass has no picture named "${path}".`)
  // A pass folder may come from anywhere, and its report with it.
  for (const named of [path, found.file ?? path])
    if (!(await liesWithin(folder, join(folder, named)))) throw new InputError(`${named} lies outside the pass folder.`)
  return found
}

export async function readPicture(folder: string, { path, x, y }: PicturePixel): Promise<PictureReading> {
  const { instrument, picture, file } = await findPicture(folder, path)
  if (x >= picture.width || y >= picture.height) return NOTHING
  if (instrument === 'viirs') {
    const found = await (await import('../../products/viirs-values')).readViirsPixel(folder, picture, x, y)
    const values = found?.values.map(({ band, ...value }) => ({ name: band, ...value })) ?? []
    return { reading: found && { place: found.place, values }, spectrum: null }
  }
  if (!file) return NOTHING
  const { readAtmsSpot, readCrisSpot } = await import('../../products/sounders/spot-reader')
  try {
    return (await (instrument === 'atms' ? readAtmsSpot : readCrisSpot)(join(folder, file), picture, x, y)) ?? NOTHING
  } catch (cause) {
    const fault = codeOf(cause) === 'ENOENT' ? 'is missing' : 'cannot be read'
    throw new InputError(`${file} ${fault}. Run "hrd finish" on the pass to make it again.`, { cause })
  }
}
