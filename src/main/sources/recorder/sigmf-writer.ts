// Writes blocks of samples as a SigMF pair that is valid at every moment.
import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs'
import { BYTES_PER_SAMPLE, type SampleFormat } from '../../../shared/formats'
import { DOWNLINK_HZ } from '../../../shared/links'
import type { SourceInfo } from '../../../shared/radio'
import { replaceFile } from '../../system/atomic-file'
import { isHeld } from '../../system/held-files'

const DATATYPES: Record<SampleFormat, string> = {
  cs8: 'ci8',
  cu8: 'cu8',
  cs16: 'ci16_le',
  cs32: 'ci32_le',
  cf32: 'cf32_le',
}

export interface RecordingPlan {
  /** Without extension. */
  basePath: string
  info: SourceInfo
  format: SampleFormat
  sampleRateHz: number
}

/** A SigMF capture segment: samples without a gap. */
interface Capture {
  fileSample: number
  /** Counted from the first sample of the recording, lost ones included. */
  trueSample: number
}

export class SigmfWriter {
  bytes = 0
  /** The time of the first sample. */
  startMs: number | null = null
  private readonly captures: Capture[] = [{ fileSample: 0, trueSample: 0 }]
  private firstSample: number | null = null
  private nextSample = 0
  private described = ''
  private readonly fd: number

  constructor(private readonly plan: RecordingPlan) {
    this.fd = openSync(`${plan.basePath}.sigmf-data`, 'wx')
  }

  get samples(): number {
    return Math.floor(this.bytes / BYTES_PER_SAMPLE[this.plan.format])
  }

  get gaps(): number {
    return this.captures.length - 1
  }

  /** `streamSample` is where the bytes begin on the source's time axis. */
  append(bytes: Uint8Array, streamSample: number): void {
    const fileSample = this.samples
    const afterGap = this.firstSample !== null && streamSample !== this.nextSample
    this.firstSample ??= streamSample
    this.nextSample = streamSample + bytes.length / BYTES_PER_SAMPLE[this.plan.format]
    try {
      for (let at = 0; at < bytes.length;) {
        const written = writeSync(this.fd, bytes, at)
        at += written
        this.bytes += written
      }
    } finally {
      if (afterGap && this.samples > fileSample)
        this.captures.push({ fileSample, trueSample: streamSample - this.firstSample })
    }
  }

  /**
   * Rewrites the metadata if it has changed. It never describes samples that are not yet written. Samples cannot wait,
   * so a file that another program holds is left for the next call.
   */
  async describe(): Promise<void> {
    await this.writeMetadata(0).catch((error: unknown) => isHeld(error) || Promise.reject(error))
  }

  private async writeMetadata(patienceMs?: number): Promise<void> {
    const state = `${this.captures.length} ${this.startMs}`
    if (state === this.described) return
    await replaceFile(`${this.plan.basePath}.sigmf-meta`, `${JSON.stringify(this.metadata(), null, 2)}\n`, patienceMs)
    this.described = state
  }

  /** Truncates the data to whole samples, since a failed write may have left half of one. */
  async close(): Promise<void> {
    try {
      this.bytes = this.samples * BYTES_PER_SAMPLE[this.plan.format]
      ftruncateSync(this.fd, this.bytes)
    } finally {
      closeSync(this.fd)
    }
    await this.writeMetadata()
  }

  private metadata(): object {
    const { info, format, sampleRateHz } = this.plan
    const { startMs, captures } = this
    return {
      global: {
        'core:version': '1.2.5',
        'core:datatype': DATATYPES[format],
        'core:sample_rate': sampleRateHz,
        'core:recorder': 'HRD Station',
        'core:hw': info.label,
        'core:description': `${info.simulated ? 'Simulated ' : ''}JPSS High Rate Data downlink`,
        'core:extensions': [{ name: 'hrd', version: '1.0.0', optional: true }],
        'hrd:format_version': 1,
        'hrd:simulated': info.simulated,
        'hrd:tuned_frequency': info.tunedHz ?? undefined,
        'hrd:inverted': info.inverted ?? undefined,
      },
      captures: captures.map(({ fileSample, trueSample }) => ({
        'core:sample_start': fileSample,
        'core:global_index': trueSample,
        'core:frequency': DOWNLINK_HZ,
        'core:datetime':
          startMs === null ? undefined : new Date(startMs + (1000 * trueSample) / sampleRateHz).toISOString(),
      })),
      annotations: [],
    }
  }
}
