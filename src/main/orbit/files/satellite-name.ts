// Finds the satellite of an ephemeris that names none itself: from the operator, or from the file's name.
import { NAMES_NO_SATELLITE } from '../../../shared/orbit-refusals'
import { spacecraftByNorad, spacecraftLabel } from '../../../shared/spacecraft'
import { spacecraftByAlias } from '../../../shared/spacecraft-aliases'
import { InputError } from '../../system/errors'
import type { OrbitFileContents } from './file-contents'

/** The satellite that the operator has named. */
export interface GivenSatellite {
  noradId: number
  /** It counts even if the file's name says another. */
  overrulesName: boolean
}

/** As in "Suomi NPP" or "2017-073A", with room for the names that operators enter. */
const MOST_WORDS_IN_A_NAME = 4
/** In the name of an ephemeris, J2 and J4 are as likely the propagator as JPSS-2 and JPSS-4. */
const GRAVITY_TERM = /^J\d$/i

/** Null unless the name holds exactly one satellite, as "NOAA-20.e" and "ephem_j01_20260301.e" do. */
function satelliteInName(path: string): number | null {
  const name = path.split(/[/\\]/).at(-1) ?? ''
  const words = name.slice(0, 255).match(/[\p{L}\p{N}]+/gu) ?? []
  const found = new Set<number>()
  for (let from = 0; from < words.length; from++) {
    for (let count = 1; count <= MOST_WORDS_IN_A_NAME; count++) {
      const phrase = words.slice(from, from + count).join('')
      const noradId = GRAVITY_TERM.test(phrase) ? null : spacecraftByAlias(phrase)?.noradId
      if (noradId) found.add(noradId)
    }
  }
  return found.size === 1 ? [...found][0] : null
}

const labelOf = (noradId: number): string => spacecraftLabel(spacecraftByNorad(noradId)?.spacecraftId ?? null)

/** `paths` are the file's own and that of the zip around it. `name` is for the message. */
export function satelliteOfFile(
  name: string,
  paths: string[],
  given: GivenSatellite | undefined,
  contents: OrbitFileContents,
): number {
  const named = paths.map(satelliteInName).find((noradId) => noradId !== null) ?? null
  if (given && !spacecraftByNorad(given.noradId))
    throw new InputError(`The station knows no satellite ${given.noradId}.`)
  if (given && (named === null || given.overrulesName)) {
    if (named !== null && named !== given.noradId) {
      contents.warn(`The file's name says ${labelOf(named)}, but it is taken for ${labelOf(given.noradId)}, as asked.`)
    }
    return given.noradId
  }
  if (named !== null) return named
  throw new InputError(
    `${name} ${NAMES_NO_SATELLITE}. Give --satellite, or put the satellite in the file's name, such as NOAA-20.e.`,
  )
}
