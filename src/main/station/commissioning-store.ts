// Keeps the measurements on the Sun in `sun-measurements.json` of the station folder. A rehearsal's stay in memory.
import { stat } from 'node:fs/promises'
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
  private modifiedMs: number | undefined
  private readonly changes = new JobQueue()

  constructor(
    stationFolder: string,
    private readonly onChange: () => void = () => {},
  ) {
    this.path = join(stationFolder, 'sun-measurements.json')
  }

  /** Reads the file if it has changed, as by `hrd sun`. One that cannot be read is reported, and left as it is. */
  load(notice: (text: string) => void): Promise<void> {
    return this.changes.run(async () => {
      const modifiedMs = (await stat(this.path).catch(() => null))?.mtimeMs
      if (modifiedMs === this.modifiedMs) return
      this.modifiedMs = modifiedMs
      try {
        this.all = [...(await this.read()), ...this.all.filter(({ simulated }) => simulated)].sort(byTime)
        this.onChange()
      } catch (error) {
        notice(`The measurements on the Sun cannot be shown. ${messageOf(error)}`)
      }
    })
  }

  /** If it cannot be written this rejects, and the measurement is in the list all the same. */
  add(measurement: SunMeasurement, replacedTime?: string): Promise<void> {
    const others = (list: SunMeasurement[]): SunMeasurement[] => list.filter(({ time }) => time !== replacedTime)
    return this.change(measurement.simulated, (list) => [...others(list), measurement])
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
