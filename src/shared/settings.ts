// The schema of the station's settings. The console checks each value against it as it is typed; the station does
// again.
import { z } from 'zod'
import { orbitSettingsSchema } from './orbit'
import { converterSettingsSchema, radioSettingsSchema } from './radio'
import { rotatorSettingsSchema } from './rotator'
import { fleetEntriesSchema } from './spacecraft-settings'

const folder = z.string().min(1).max(4096)

export const folderSettingsSchema = z.object({
  /** Where pass folders go. Null: `passes` in the station folder. */
  archive: folder.nullable().default(null),
  /** Where the console looks for recordings. Null: `recordings` in the station folder. */
  recordings: folder.nullable().default(null),
})

export const settingsSchema = z.object({
  /** Heads the reports that are handed in. */
  stationName: z.string().max(200).default(''),
  /** The first start has been gone through or skipped. */
  welcomed: z.boolean().default(false),
  ...orbitSettingsSchema.shape,
  /** Spacecraft beyond those in orbit when this release was made. */
  spacecraft: fleetEntriesSchema.default([]),
  /** The console lists the passes of retired spacecraft too. */
  showRetired: z.boolean().default(false),
  converter: converterSettingsSchema.prefault({}),
  radio: radioSettingsSchema.prefault({}),
  /** Keep the samples of live passes. */
  record: z.boolean().default(false),
  rotator: rotatorSettingsSchema.prefault({}),
  /** The large files of values that a pass is to have. */
  products: z
    .object({
      sdr: z.boolean().default(false),
      floatMaps: z.boolean().default(false),
      crisSpectra: z.boolean().default(true),
    })
    .prefault({}),
  /** A browser is confined to these, so it may move them only within what it can already reach. */
  folders: folderSettingsSchema.prefault({}),
})
export type Settings = z.infer<typeof settingsSchema>

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({})

/** A change to some sections of the settings. Those left out stay out, and do not turn into their defaults. */
export const settingsChangeSchema = z
  .partialRecord(settingsSchema.keyof(), z.unknown())
  .transform((change, context): Partial<Settings> => {
    const { data, error } = settingsSchema.safeParse(change)
    error?.issues.forEach(({ path, message }) => context.issues.push({ code: 'custom', input: change, path, message }))
    return Object.fromEntries(Object.entries(data ?? {}).filter(([section]) => section in change))
  })
