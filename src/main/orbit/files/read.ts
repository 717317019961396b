// Reads an orbit file of any supported form (TLE, OMM, OEM, STK and others), which it recognizes by content.
import { MAX_ORBIT_FILE_BYTES, type OrbitSet } from '../../../shared/orbit'
import { IS_HORIZON_PROFILE, NOT_AN_ORBIT_FILE } from '../../../shared/orbit-refusals'
import { cataloguedFleet } from '../../../shared/spacecraft'
import { InputError, isInputError, messageOf } from '../../system/errors'
import { decodeText, readSmallFile } from '../../system/text'
import { isHorizon } from '../horizon-file'
import { OrbitFileContents, quote } from './file-contents'
import { looksLikeGpredict, readGpredict } from './gpredict'
import { isHdf5, tleTextOf } from './hdf5'
import { looksLikeJson, readJson } from './json'
import { looksLikeOemKvn, looksLikeOmmKvn, readOemKvn, readOmmKvn } from './kvn'
import { looksLikeOmmCsv, readOmmCsv } from './omm'
import { satelliteOfFile, type GivenSatellite } from './satellite-name'
import { looksLikeStkEphemeris, readStkEphemeris } from './stk-ephemeris'
import { looksLikeTle, readTle } from './tle'
import { unpack, type Unpacked } from './unpack'
import { looksLikeXml, readXml } from './xml'

export interface OrbitFile {
  /** At least one, and only of JPSS satellites. */
  sets: OrbitSet[]
  otherSatellites: number
  /** Records that were left out, each with its line and cause. */
  problems: string[]
}

/** `satellite` is called by a form that names none itself. */
type Reader = (text: string, contents: OrbitFileContents, satellite: () => number) => void

/** The forms are tried in this order, since a richer form may quote a plainer one. */
const FORMS: [recognizes: (text: string) => boolean, read: Reader][] = [
  [looksLikeXml, readXml],
  [looksLikeOemKvn, readOemKvn],
  [looksLikeOmmKvn, readOmmKvn],
  [looksLikeStkEphemeris, readStkEphemeris],
  [looksLikeJson, readJson],
  [looksLikeOmmCsv, readOmmCsv],
  [looksLikeGpredict, readGpredict],
  [looksLikeTle, readTle],
]

/** Twice a whole catalogue in XML. It bounds the memory that a file of empty lines could take. */
const MAX_LINES = 4_000_000
const MOST_PROBLEMS_OF_A_ZIP = 100

function describeUnrecognized(text: string): string {
  const start = text.trimStart().slice(0, 1000)
  if (!start) return 'is empty'
  if (/<(!doctype html|html|head|body)\b/i.test(start)) return 'is a web page, not an orbit file'
  return /[^\P{Cc}\s]/u.test(start) ? NOT_AN_ORBIT_FILE : `${NOT_AN_ORBIT_FILE}: it begins ${quote(start)}`
}

/** The content is of no form that is read. */
class UnknownForm extends InputError {}

/** `names` are those by which the file may tell its satellite, the nearest first. */
async function parsePlain(
  name: string,
  bytes: Uint8Array,
  names: string[],
  given?: GivenSatellite,
): Promise<OrbitFile> {
  const text = isHdf5(bytes) ? await tleTextOf(name, bytes) : decodeText(bytes)
  if (text.split('\n', MAX_LINES + 1).length > MAX_LINES) {
    throw new InputError(`${name} has over ${MAX_LINES} lines, the limit for an orbit file. Use a smaller selection.`)
  }
  const form = FORMS.find(([recognizes]) => recognizes(text))
  if (!form && isHorizon(bytes)) {
    throw new UnknownForm(
      `${name} ${IS_HORIZON_PROFILE}. Give it to --horizon, or import it in the console under Station.`,
    )
  }
  if (!form) {
    throw new UnknownForm(
      `${name} ${describeUnrecognized(text)}. TLE, CCSDS OMM and OEM, and STK ephemeris files are read.`,
    )
  }

  const contents = new OrbitFileContents(name)
  form[1](text, contents, () => satelliteOfFile(name, names, given, contents))
  const { sets, otherSatellites, problems } = contents
  if (sets.length > 0) return { sets, otherSatellites, problems }
  const wanted = cataloguedFleet()
    .map(({ name, noradId }) => `${name} (${noradId})`)
    .join(', ')
  const others = otherSatellites ? `, only ${otherSatellites} record${otherSatellites > 1 ? 's' : ''} of others` : ''
  const causes = problems.length ? contents.causes.slice(0, 3) : [`Get a file with one of these: ${wanted}.`]
  throw new InputError(`${name} holds no usable orbit of a JPSS satellite${others}. ${causes.join(' ')}`)
}

/** Reads every orbit file of a zip. Whatever else it holds, such as a read-me, is passed over. */
async function parseSeveral(name: string, files: Unpacked[], given?: GivenSatellite): Promise<OrbitFile> {
  const read: OrbitFile[] = []
  const refusals: string[] = []
  for (const { label, path, bytes } of files) {
    try {
      const file = await parsePlain(label, bytes, [path, name], given && { ...given, overrulesName: false })
      read.push({ ...file, problems: file.problems.map((problem) => `${path}: ${problem}`) })
    } catch (error) {
      if (!isInputError(error)) throw error
      if (!(error instanceof UnknownForm)) refusals.push(messageOf(error))
    }
  }
  if (read.length === 0) throw new InputError(refusals[0] ?? `${name} ${NOT_AN_ORBIT_FILE}, and holds none.`)
  return {
    sets: read.flatMap(({ sets }) => sets),
    otherSatellites: read.reduce((sum, { otherSatellites }) => sum + otherSatellites, 0),
    problems: [...refusals, ...read.flatMap(({ problems }) => problems)].slice(0, MOST_PROBLEMS_OF_A_ZIP),
  }
}

/** The content may be compressed. */
export async function parseOrbitFile(name: string, bytes: Uint8Array, given?: GivenSatellite): Promise<OrbitFile> {
  const files = await unpack(name, bytes, MAX_ORBIT_FILE_BYTES)
  if (files.length !== 1) return parseSeveral(name, files, given)
  return parsePlain(files[0].label, files[0].bytes, [files[0].path, name], given)
}

export async function readOrbitFile(path: string, given?: GivenSatellite): Promise<OrbitFile> {
  return parseOrbitFile(path, await readSmallFile(path, MAX_ORBIT_FILE_BYTES), given)
}
