// Keeps in `pointing.json` of the station folder what peaking on passes has shown of the mount, and since when
// observations count.
import { join } from 'node:path'
import { z } from 'zod'
import { pointingObservationSchema, type PointingObservation } from '../../../shared/pointing-model'
import { JobQueue } from '../job-queue'
import { readStored, writeStored } from '../versioned-json'

/** Some 25 passes. Older observations give way, since a mount settles and slips. */
export const MOST_OBSERVATIONS = 200

const fileSchema = z.object({
  /** What was observed earlier, on the Sun too, belongs to a mount that has since been moved. */
  since: z.iso.datetime().nullable().default(null),
  observations: z.array(pointingObservationSchema).default([]),
})
export type StoredObservations = z.infer<typeof fileSchema>

export class ObservationStore {
  private readonly path: string
  private readonly jobs = new JobQueue()

  constructor(stationFolder: string) {
    this.path = join(stationFolder, 'pointing.json')
  }

  read(): Promise<StoredObservations> {
    return this.jobs.run(() => this.readNow())
  }

  add(added: PointingObservation[]): Promise<void> {
    return this.change(({ since, observations }) => ({
      since,
      observations: [...observations, ...added].slice(-MOST_OBSERVATIONS),
    }))
  }

  /** Null makes all observations count again. */
  countSince(since: string | null): Promise<void> {
    return this.change(({ observations }) => ({ since, observations }))
  }

  drain(): Promise<void> {
    return this.jobs.drain()
  }

  private async readNow(): Promise<StoredObservations> {
    return (await readStored(this.path, fileSchema)) ?? fileSchema.parse({})
  }

  /** A file that cannot be read is left as it is. */
  private change(edit: (stored: StoredObservations) => StoredObservations): Promise<void> {
    return this.jobs.run(async () => writeStored(this.path, edit(await this.readNow())))
  }
}
