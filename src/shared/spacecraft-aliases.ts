// Finds a spacecraft by any of its names, designators or catalogue numbers.
import { fleet, type Spacecraft } from './spacecraft'

/** By short name: international designators, and the names in use without their punctuation. */
const ALIASES = new Map([
  ['npp', /^(2011061A|(S|SUOMI)?NPP)$/],
  ['j01', /^(2017073A|N(OAA)?20|J(PSS)?0?1)$/],
  ['j02', /^(2022150A|N(OAA)?21|J(PSS)?0?2)$/],
  ['j03', /^J(PSS)?0?3$/],
  ['j04', /^J(PSS)?0?4$/],
])

/** Without case, spaces and punctuation, in which spellings of a name differ. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
}

/** By catalogue number, designator, or a name such as `J01` or `NOAA 20 (JPSS-1)`. */
export function spacecraftByAlias(alias: string, among: readonly Spacecraft[] = fleet()): Spacecraft | null {
  const parts = alias.split(/[()/]/, 3).map(nameKey)
  const isMeant = ({ name, shortName, noradId }: Spacecraft): boolean =>
    parts.some(
      (part) => part === nameKey(name) || part === noradId?.toString() || ALIASES.get(shortName)?.test(part) === true,
    )
  return among.find(({ name }) => nameKey(name) === nameKey(alias)) ?? among.find(isMeant) ?? null
}
