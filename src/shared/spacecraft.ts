// The fleet: the spacecraft that this release knows, and those that the operator enters in the settings.
import type { LinkId } from './links'

export const SPACECRAFT_NAMES = ['Suomi NPP', 'NOAA-20', 'NOAA-21'] as const
/** One of `SPACECRAFT_NAMES`, or the operator's own text. */
export type SpacecraftName = string

export interface Spacecraft {
  name: SpacecraftName
  /** The SCID of the frame header. */
  spacecraftId: number
  /** Null until it is launched and catalogued. */
  noradId: number | null
  /** As in the ground system's file names. */
  shortName: string
  link: LinkId
  /** It no longer broadcasts. */
  retired: boolean
}

/** A spacecraft with a catalogue number, whose passes can thus be predicted. */
export interface CataloguedSpacecraft extends Spacecraft {
  noradId: number
}

/** A spacecraft as the settings hold it. */
export interface FleetEntry extends Pick<Spacecraft, 'name' | 'spacecraftId' | 'noradId' | 'link'> {
  /** Null: that of the planned spacecraft which the entry stands for, else the id in three digits. */
  shortName: string | null
}

/** The spacecraft in orbit. The settings cannot change them. */
export const SPACECRAFT: readonly CataloguedSpacecraft[] = [
  { name: 'Suomi NPP', spacecraftId: 157, noradId: 37849, shortName: 'npp', link: 'jpss1', retired: true },
  { name: 'NOAA-20', spacecraftId: 159, noradId: 43013, shortName: 'j01', link: 'jpss1', retired: false },
  { name: 'NOAA-21', spacecraftId: 177, noradId: 54234, shortName: 'j02', link: 'jpss2', retired: false },
]

/** In the order of launch. An entry in the settings gives each its catalogue number and its name in orbit. */
export const PLANNED_SPACECRAFT: readonly Spacecraft[] = [
  { name: 'JPSS-4', spacecraftId: 179, noradId: null, shortName: 'j04', link: 'jpss2', retired: false },
  { name: 'JPSS-3', spacecraftId: 178, noradId: null, shortName: 'j03', link: 'jpss2', retired: false },
]

/** The planned spacecraft that an entry stands for: by its id or, should the id turn out another, by its short name. */
export function plannedFor({ spacecraftId, shortName }: FleetEntry): Spacecraft | null {
  const planned =
    PLANNED_SPACECRAFT.find((craft) => craft.shortName === shortName) ??
    PLANNED_SPACECRAFT.find((craft) => craft.spacecraftId === spacecraftId)
  return planned ?? null
}

export function spacecraftOf(entry: FleetEntry): Spacecraft {
  const shortName = entry.shortName ?? plannedFor(entry)?.shortName ?? String(entry.spacecraftId).padStart(3, '0')
  return { ...entry, shortName, retired: false }
}

export function fleetOf(entries: readonly FleetEntry[]): Spacecraft[] {
  const added = [...entries]
  const planned = PLANNED_SPACECRAFT.map((craft) => {
    const at = added.findIndex((entry) => plannedFor(entry) === craft)
    return at === -1 ? craft : spacecraftOf(added.splice(at, 1)[0])
  })
  return [...SPACECRAFT, ...planned, ...added.map(spacecraftOf)]
}

export const isCatalogued = (craft: Spacecraft): craft is CataloguedSpacecraft => craft.noradId !== null

// Each thread has one fleet in force, since a process runs one station. `main/system/workers.ts` hands it on.
let inForce = { entries: [] as readonly FleetEntry[], fleet: fleetOf([]) }

export function setFleetEntries(entries: readonly FleetEntry[]): void {
  inForce = { entries, fleet: fleetOf(entries) }
}

export const fleetEntries = (): readonly FleetEntry[] => inForce.entries
export const fleet = (): readonly Spacecraft[] => inForce.fleet
export const cataloguedFleet = (): CataloguedSpacecraft[] => inForce.fleet.filter(isCatalogued)

export function spacecraftByScid(spacecraftId: number | null): Spacecraft | null {
  return inForce.fleet.find((craft) => craft.spacecraftId === spacecraftId) ?? null
}

export function spacecraftByNorad(noradId: number): CataloguedSpacecraft | null {
  return inForce.fleet.find((craft): craft is CataloguedSpacecraft => craft.noradId === noradId) ?? null
}

export function spacecraftByName(name: SpacecraftName | null | undefined): Spacecraft | null {
  return inForce.fleet.find((craft) => craft.name === name) ?? null
}

export function spacecraftLabel(spacecraftId: number | null): string {
  const unknown = spacecraftId === null ? 'an unknown spacecraft' : `an unknown spacecraft (id ${spacecraftId})`
  return spacecraftByScid(spacecraftId)?.name ?? unknown
}
