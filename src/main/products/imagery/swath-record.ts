// The record of a pass's VIIRS scans: where each was taken, where its packets lie, and how its counts become values.
// With the PDS file it gives every pixel's position and value, for the SDRs and for the viewer.
import { mkdir, readFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { VIIRS_BAND_NAMES } from '../../../shared/imagery'
import { BAND, type Band } from '../../instruments/viirs/bands'
import { BandLevels } from '../../instruments/viirs/levels'
import { replaceFile } from '../../system/atomic-file'
import type { MapGrid } from './map'
import { VIIRS_FOLDER } from './picture-list'

export const SWATH_RECORD_PATH = `${VIIRS_FOLDER}/swath.json`

const vector = z.tuple([z.number(), z.number(), z.number()])

const schema = z.object({
  formatVersion: z.literal(1),
  notice: z.string(),
  spacecraft: z.string().nullable(),
  /** The composites are turned by 180°. */
  northbound: z.boolean(),
  scans: z.array(
    z.object({
      slot: z.number(),
      timeUs: z.number(),
      night: z.boolean(),
      /** Earth-fixed, at the start of the scan. */
      state: z.object({ positionKm: vector, velocityKmPerS: vector }).nullable(),
      /** Of its first and its last packet in the PDS file. */
      offsets: z.tuple([z.number(), z.number()]),
    }),
  ),
  /** What `BandLevels` holds, with its arrays as little-endian bytes in base64. */
  bands: z.array(
    z.object({
      name: z.enum(VIIRS_BAND_NAMES),
      unit: z.enum(['K', '%', 'counts']),
      coefficients: z.string(),
      columnDarks: z.string().nullable(),
    }),
  ),
  map: z
    .object({
      centre: vector,
      leftM: z.number(),
      topM: z.number(),
      pixelM: z.number(),
      width: z.number(),
      height: z.number(),
    })
    .nullable(),
})

export type SwathRecord = z.infer<typeof schema>
export type RecordedScan = SwathRecord['scans'][number]

const encoded = (array: Float32Array | Uint16Array): string =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64')
const decoded = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, 'base64')).buffer

export function recordedBand({ band, unit, coefficients, columnDarks }: BandLevels): SwathRecord['bands'][number] {
  return {
    name: band.name,
    unit,
    coefficients: encoded(coefficients),
    columnDarks: columnDarks && encoded(columnDarks),
  }
}

export function recordedMap({ projection, ...frame }: MapGrid): SwathRecord['map'] {
  return { centre: projection.around, ...frame }
}

export function levelsIn({ bands, spacecraft }: SwathRecord): Map<Band, BandLevels> {
  return new Map(
    bands.map(({ name, unit, coefficients, columnDarks }) => {
      const darks = columnDarks === null ? null : new Uint16Array(decoded(columnDarks))
      return [BAND[name], new BandLevels(BAND[name], spacecraft, unit, new Float32Array(decoded(coefficients)), darks)]
    }),
  )
}

export async function writeSwathRecord(folder: string, record: SwathRecord): Promise<void> {
  const path = join(folder, SWATH_RECORD_PATH)
  await mkdir(dirname(path), { recursive: true })
  await replaceFile(path, JSON.stringify(record))
}

/** Throws if the file is missing or damaged. */
export async function readSwathRecord(folder: string): Promise<SwathRecord> {
  return schema.parse(JSON.parse(await readFile(join(folder, SWATH_RECORD_PATH), 'utf8')))
}
