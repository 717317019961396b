// Finds the numbered parts of a split recording, and tells them from separate recordings that are merely numbered,
// such as noaa-20.cs8, orbit_0417.cs8 or 2026-03-01.cs8.
import { basename, dirname, join } from 'node:path'
import { wholeFile } from '../system/extents'
import { LIMITS, refuseOver } from './limits'
import { foldName, namesBeside } from './siblings'

export interface Parts {
  /** In order, the given file among them. */
  paths: string[]
  notes: string[]
}

/** The number is an extension (pass.cs8.001), or stands before the extension (pass_001.cs8, pass-part2.wav). */
const NUMBERED =
  /^(?<stem>.*\D)(?<digits>\d{1,5})(?<extension>\.[a-z][\w-]*)$|^(?<whole>.*\.(?:part)?)(?<last>\d{1,5})$/

interface Numbered {
  name: string
  stem: string
  digits: string
  extension: string
}

function numbered(name: string): Numbered | null {
  const fields = NUMBERED.exec(foldName(name))?.groups
  if (!fields) return null
  return {
    name,
    stem: fields.stem ?? fields.whole,
    digits: fields.digits ?? fields.last,
    extension: fields.extension ?? '',
  }
}

/** The like-named files whose numbers count up from 0 or 1, with no more than one missing at a time. */
function seriesOf(path: string, own: Numbered): Numbered[] {
  const alike = namesBeside(path)
    .map(numbered)
    .filter((other): other is Numbered => other?.stem === own.stem && other.extension === own.extension)
    .sort((a, b) => Number(a.digits) - Number(b.digits))
  const end = alike.findIndex(({ digits }, at) => {
    const step = Number(digits) - Number(alike[at - 1]?.digits ?? -1)
    return step < 1 || step > 2
  })
  return end < 0 ? alike : alike.slice(0, end)
}

function namedAsParts({ stem, digits, extension }: Numbered): boolean {
  if (extension === '' || /(?:^|[^a-z])(?:part|pt|seg|segment|chunk)[ _.-]?$/.test(stem)) return true
  // Two digits after other digits are more likely the end of a date or a time.
  return /^0\d\d/.test(digits) || (/^0\d$/.test(digits) && /\D[ _.-]$/.test(stem))
}

/** A recorder that splits does so at a set size, and the last part is what is left. */
function sizedAsParts(paths: string[]): boolean {
  const sizes = paths.map((path) => wholeFile(path).bytes)
  const [first] = sizes
  const round = first % 1e6 === 0 || first % 2 ** 20 === 0
  return (
    sizes.slice(0, -1).every((size) => size === first) && sizes[sizes.length - 1] < first && (round || sizes.length > 2)
  )
}

export function findParts(path: string): Parts {
  const own = numbered(basename(path))
  const series = own ? seriesOf(path, own) : []
  if (series.length < 2 || !series.some(({ name }) => foldName(name) === foldName(basename(path)))) {
    return { paths: [path], notes: [] }
  }
  refuseOver(LIMITS.parts, series.length, basename(path), 'parts')
  const paths = series.map(({ name }) => join(dirname(path), name))
  if (!namedAsParts(series[0]) && !sizedAsParts(paths)) {
    const note =
      `${series[0].name} to ${series[series.length - 1].name} are taken as separate recordings. ` +
      'If they are parts of one, number them 001, 002 and so on.'
    return { paths: [path], notes: [note] }
  }
  const afterGaps = series.filter(({ digits }, at) => at > 0 && Number(digits) - Number(series[at - 1].digits) > 1)
  return { paths, notes: afterGaps.map(({ name }) => `The part before ${name} is missing, and its frames with it.`) }
}
