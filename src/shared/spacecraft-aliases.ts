import { SPACECRAFT, type Spacecraft } from './spacecraft'

/** International designators, and the names in use without their punctuation. */
const ALIASES: Record<Spacecraft['shortName'], RegExp> = {
  npp: /^(2011061A|(S|SUOMI)?NPP)$/,
  j01: /^(2017073A|N(OAA)?20|J(PSS)?0?1)$/,
  j02: /^(2022150A|N(OAA)?21|J(PSS)?0?2)$/,
}

/** By catalogue number, designator, or a name such as `J01` or `NOAA 20 (JPSS-1)`. */
export function spacecraftByAlias(alias: string): Spacecraft | null {
  const parts = alias
    .toUpperCase()
    .split(/[()/]/, 3)
    .map((part) => part.replace(/[^A-Z\d]/g, ''))
  const isMeant = ({ shortName, noradId }: Spacecraft): boolean =>
    parts.some((part) => part === String(noradId) || ALIASES[shortName].test(part))
  return SPACECRAFT.find(isMeant) ?? null
}
