import type { LinkId } from './links'

export const SPACECRAFT_NAMES = ['Suomi NPP', 'NOAA-20', 'NOAA-21'] as const
export type SpacecraftName = (typeof SPACECRAFT_NAMES)[number]

export interface Spacecraft {
  name: SpacecraftName
  /** As in the frame header. */
  spacecraftId: number
  noradId: number
  /** As in the ground system's file names. */
  shortName: 'npp' | 'j01' | 'j02'
  link: LinkId
}

export const SPACECRAFT: readonly Spacecraft[] = [
  { name: 'Suomi NPP', spacecraftId: 157, noradId: 37849, shortName: 'npp', link: 'jpss1' },
  { name: 'NOAA-20', spacecraftId: 159, noradId: 43013, shortName: 'j01', link: 'jpss1' },
  { name: 'NOAA-21', spacecraftId: 177, noradId: 54234, shortName: 'j02', link: 'jpss2' },
]

export function spacecraftById(spacecraftId: number | null): Spacecraft | null {
  return SPACECRAFT.find((craft) => craft.spacecraftId === spacecraftId) ?? null
}

export function spacecraftByNorad(noradId: number): Spacecraft | null {
  return SPACECRAFT.find((craft) => craft.noradId === noradId) ?? null
}
