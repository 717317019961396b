// Reads and validates the report.json of a pass folder.
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { OUTCOMES, type PassReport } from '../../../shared/report'
import { LOCK_FILE } from '../folder-lock'
import { readStored } from '../versioned-json'
import { namesIn, PASS_FILES } from './folder'
import { blankReport, NO_FRAMES } from './report'

const time = z.iso.datetime()

/** Only the fields that the archive sorts and sums by are validated. The rest is only shown, and is taken as it is. */
const reportSchema = z.looseObject({
  outcome: z.enum(OUTCOMES),
  spacecraft: z.string().nullable(),
  startedAt: time.optional(),
  signalStart: time.nullish(),
  signalSeconds: z.number().optional(),
  sizeBytes: z.number().nullish(),
  frames: z.looseObject({ good: z.number() }),
  packets: z.record(z.string(), z.looseObject({ count: z.number(), missing: z.number() })).optional(),
  otherSpacecraft: z
    .array(z.looseObject({ spacecraft: z.string().nullable(), frames: z.looseObject({ good: z.number() }) }))
    .optional(),
  recordings: z.array(z.string()).optional(),
  notes: z.array(z.string()).optional(),
})

/** Null if the folder holds no pass. A pass that was killed before its first report gets a blank report. */
export async function readReport(folder: string): Promise<PassReport | null> {
  const read = (name: string): Promise<z.infer<typeof reportSchema> | null> =>
    readStored(join(folder, name), reportSchema)
  const stored = (await read(PASS_FILES.lateReport)) ?? (await read(PASS_FILES.report))
  if (!stored && !(await namesIn(folder)).some((name) => name === PASS_FILES.frames || name === LOCK_FILE)) return null
  const blank = blankReport(stored?.startedAt ? new Date(stored.startedAt) : (await stat(folder)).mtime)
  return { ...blank, ...stored, frames: { ...NO_FRAMES, ...stored?.frames } } as PassReport
}
