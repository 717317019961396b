// The spacecraft that the operator enters, and what makes an entry valid.
import { z } from 'zod'
import { LINK_IDS } from './links'
import { fleetOf, plannedFor, spacecraftOf, type FleetEntry, type Spacecraft } from './spacecraft'
import { nameKey, spacecraftByAlias } from './spacecraft-aliases'

const MOST_ENTRIES = 32
/** The nine digits of an OMM's NORAD_CAT_ID. */
const HIGHEST_NORAD_ID = 999_999_999
/** Control characters, line breaks, and the marks that reverse the direction of the text after them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/u

export const fleetEntrySchema = z.object({
  name: z
    .string()
    .trim()
    .min(1)
    .max(40)
    .refine((name) => !UNPRINTABLE.test(name), 'A name is one line, with no control characters.')
    .refine((name) => nameKey(name) !== '', 'A name needs a letter or a digit.'),
  spacecraftId: z.int().min(0).max(255),
  noradId: z.int().min(1).max(HIGHEST_NORAD_ID).nullable().default(null),
  link: z.enum(LINK_IDS).default('jpss2'),
  /** The short name goes into file names and into a four-byte field of each RDR. */
  shortName: z
    .string()
    .regex(/^[a-z\d]{3}$/, 'Write three small letters or digits, such as j05.')
    .nullable()
    .default(null),
}) satisfies z.ZodType<FleetEntry>

/** What an entry shares with another spacecraft: the field, and a sentence. */
function clashesOf(entry: FleetEntry, others: Spacecraft[]): [keyof FleetEntry, string][] {
  const { spacecraftId, noradId, shortName, name } = spacecraftOf(entry)
  const owners: [keyof FleetEntry, string, Spacecraft | null | undefined][] = [
    ['name', 'That name', spacecraftByAlias(name, others)],
    ['spacecraftId', `Id ${spacecraftId}`, others.find((other) => other.spacecraftId === spacecraftId)],
    ['noradId', `Number ${noradId}`, others.find((other) => noradId !== null && other.noradId === noradId)],
    ['shortName', `Short name ${shortName}`, others.find((other) => other.shortName === shortName)],
  ]
  return owners.flatMap(([field, what, owner]) => (owner ? [[field, `${what} belongs to ${owner.name}.`]] : []))
}

export const fleetEntriesSchema = z
  .array(fleetEntrySchema)
  .max(MOST_ENTRIES)
  .superRefine((entries, context) => {
    entries.forEach((entry, at) => {
      // Check only against the entries before, so that a clash is reported on the later of the two.
      const others = fleetOf(entries.slice(0, at)).filter((other) => other !== plannedFor(entry))
      for (const [field, message] of clashesOf(entry, others)) {
        context.addIssue({ code: 'custom', path: [at, field], message })
      }
    })
  })
