// Keeps the measurements on the Sun in `sun-measurements.json` of the station folder. A rehearsal's stay in memory.
import { join } from 'node:path'
import { z } from 'zod'
import { sunMeasurementSchema, type SunMeasurement } from '../../shared/commissioning'
import { messageOf } from '../system/errors'
import { JobQueue } from './job-queue'
import { readStored, writeStored } from './versioned-json'

const fileSchema = z.object({ measurements: z.array(sunMeasurementSchema) })
const byTime = (a: SunMeasurement, b: SunMeasurement): number => Date.parse(a.time) - Date.parse(b.time)

export class SunMeasurementStore {
  /** Oldest first. A change makes a new array. */
  all: SunMeasurement[] = []
  private readonly path: string
  private readonly changes = new JobQueue()

  constructor(
    stationFolder: string,
    private readonly onChange: () => void = () => {},
  ) {
    this.path = join(stationFolder, 'sun-measurements.json')
  }

  /** A file that cannot be read is reported and left as it is. */
  async load(notice: (text: string) => void): Promise<void> {
    this.all = await this.read().catch((error: unknown) => {
      notice(`The measurements on the Sun cannot be shown. ${messageOf(error)}`)
      return []
    })
  }

  /** If it cannot be written this rejects, and the measurement is in the list all the same. */
  add(measurement: SunMeasurement): Promise<void> {
    return this.change(measurement.simulated, (list) => [...list, measurement])
  }

  remove(time: string): Promise<void> {
    const simulated = this.all.some((kept) => kept.time === time && kept.simulated)
    return this.change(simulated, (list) => list.filter((kept) => kept.time !== time))
  }

  drain(): Promise<void> {
    return this.changes.drain()
  }

  private async read(): Promise<SunMeasurement[]> {
    return ((await readStored(this.path, fileSchema))?.measurements ?? []).sort(byTime)
  }

  /** The file is read afresh, because `hrd sun` may have added to it, and so that a damaged one is not overwritten. */
  private change(inMemory: boolean, edit: (list: SunMeasurement[]) => SunMeasurement[]): Promise<void> {
    return this.changes.run(async () => {
      this.all = edit(this.all).sort(byTime)
      this.onChange()
      if (!inMemory) await writeStored(this.path, { measurements: edit(await this.read()).sort(byTime) })
    })
  }
}
