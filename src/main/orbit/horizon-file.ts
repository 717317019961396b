// Reads a horizon profile: a table of azimuth and elevation in degrees, an STK mask, or a file of PVGIS.
import { MAX_HORIZON_POINTS, type HorizonPoint } from '../../shared/orbit'
import { InputError, isInputError } from '../system/errors'
import { checkSize, decodeText, readSmallFile } from '../system/text'
import { unpack } from './files/unpack'
import { MaskError, type MaskRow } from './masks/mask-row'
import { looksLikePvgis, pvgisRows } from './masks/pvgis'
import { looksLikeStkMask, stkMaskRows } from './masks/stk-mask'
import { tableRows } from './masks/table'

export const MAX_HORIZON_FILE_BYTES = 2 ** 20

function checkCoverage(name: string, points: HorizonPoint[]): void {
  if (points.length === 0) throw new InputError(`${name} has no rows of azimuth and elevation, such as "90, 7.5".`)
  if (points.length > MAX_HORIZON_POINTS) {
    throw new InputError(`${name} has ${points.length} points; the limit is ${MAX_HORIZON_POINTS}. Use a coarser step.`)
  }
  // This also catches radians, a single column with decimal commas, and most swapped columns.
  const azimuths = points.map((point) => point.azimuthDeg)
  const gap = azimuths.findIndex((azimuth, at) => (azimuths[at + 1] ?? azimuths[0] + 360) - azimuth > 180)
  if (gap < 0) return
  throw new InputError(
    `${name} says nothing of the horizon from azimuth ${azimuths[gap]}° round to ${azimuths[gap + 1] ?? azimuths[0]}°. ` +
      'Give points all round, in degrees, with elevation 0 where it is clear.',
  )
}

function rowsOf(text: string): Iterable<MaskRow> {
  if (/^[ \t]{0,16}CCSDS_AEM_VERS\b|<(\w{1,16}:)?aem[\s>]/im.test(text)) {
    throw new MaskError(
      1,
      "this is a CCSDS message of a spacecraft's attitude, not an STK mask, though both end in .aem",
    )
  }
  if (looksLikeStkMask(text)) return stkMaskRows(text)
  return looksLikePvgis(text) ? pvgisRows(text) : tableRows(text)
}

function pointOf({ line, azimuthDeg, elevationDeg }: MaskRow): HorizonPoint {
  if (azimuthDeg < 0 || azimuthDeg > 360)
    throw new MaskError(line, `azimuth ${azimuthDeg} is not from 0 to 360, clockwise from north`)
  if (Math.abs(elevationDeg) > 90)
    throw new MaskError(line, `elevation ${elevationDeg} is beyond 90°. Put azimuth first`)
  return { azimuthDeg, elevationDeg }
}

/** In order of azimuth. */
export function parseHorizon(name: string, bytes: Uint8Array): HorizonPoint[] {
  checkSize(name, bytes.length, MAX_HORIZON_FILE_BYTES)
  try {
    const points = Array.from(rowsOf(decodeText(bytes)), pointOf).sort((a, b) => a.azimuthDeg - b.azimuthDeg)
    checkCoverage(name, points)
    return points
  } catch (error) {
    throw error instanceof MaskError ? new InputError(`${name}, line ${error.line}: ${error.message}.`) : error
  }
}

export function isHorizon(bytes: Uint8Array): boolean {
  try {
    return parseHorizon('', bytes).length > 0
  } catch (error) {
    if (isInputError(error)) return false
    throw error
  }
}

/** Like `parseHorizon`, for content that may be compressed. */
export async function unpackHorizon(name: string, content: Uint8Array): Promise<HorizonPoint[]> {
  const files = await unpack(name, content, MAX_HORIZON_FILE_BYTES)
  if (files.length !== 1) throw new InputError(`${name} holds ${files.length} files. Unpack the horizon profile.`)
  return parseHorizon(files[0].label, files[0].bytes)
}

export async function readHorizon(path: string): Promise<HorizonPoint[]> {
  return unpackHorizon(path, await readSmallFile(path, MAX_HORIZON_FILE_BYTES))
}
