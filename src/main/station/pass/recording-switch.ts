// Switches the recording of a live pass's samples on and off. Each time it is switched on, a new SigMF recording
// begins.
import { basename, join } from 'node:path'
import type { LogLevel } from '../../../shared/history'
import { isRadio, type Source } from '../../sources/source'
import { bytesForPass, formatBytes } from '../disk'
import { JobQueue } from '../job-queue'
import { SAMPLES_NAME } from './folder'

interface Context {
  source: Source
  folder: string
  /** The time left in the pass, whose frames must still fit on the disk. Null if its end is not known. */
  secondsLeft(): number | null
  log(level: LogLevel, text: string): void
  onChange(): void
}

export class RecordingSwitch {
  /** The names of the .sigmf-meta files of the recordings that hold samples or are being written. */
  files: string[] = []
  private started = 0
  private stopCurrent: (() => Promise<unknown>) | null = null
  private readonly steps = new JobQueue()

  constructor(private readonly context: Context) {}

  get active(): boolean {
    return this.stopCurrent !== null
  }

  switch(on: boolean): Promise<void> {
    return this.steps.run(async () => {
      if (on && !this.active) await this.start()
      if (!on) await this.stopCurrent?.()
    })
  }

  private async start(): Promise<void> {
    const { source, folder, secondsLeft, log, onChange } = this.context
    const { RECORDING_RESERVE_BYTES, startRecording } = await import('../../sources/recorder')
    const name = ++this.started === 1 ? SAMPLES_NAME : `${SAMPLES_NAME}-${this.started}`
    const reserveBytes = Math.min(bytesForPass(Math.max(secondsLeft() ?? Infinity, 1)), RECORDING_RESERVE_BYTES)
    const recording = startRecording(
      source,
      join(folder, name),
      (event) => event.type === 'note' && log(event.level, event.text),
      reserveBytes,
    )
    const ended = recording.finished.then(({ metaPath, bytes }) => {
      this.stopCurrent = null
      if (bytes > 0) log('info', `Recorded ${formatBytes(bytes)} of samples as ${basename(metaPath)}.`)
      else this.files = this.files.filter((file) => file !== basename(metaPath))
      onChange()
    })
    this.files = [...this.files, `${name}.sigmf-meta`]
    this.stopCurrent = () => Promise.all([recording.stop(), ended])
    onChange()
    if (isRadio(source.info)) await recording.ready
  }
}
