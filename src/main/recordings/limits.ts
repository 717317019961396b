// Bounds on the sizes and counts that a recording's headers may state, each far above real use. The samples themselves
// have no limit.
import { InputError } from '../system/errors'

export const LIMITS = {
  wavChunks: 1000,
  wavMetadataBytes: 2 ** 20,
  ziqNoteBytes: 2 ** 24,
  sigmfMetadataBytes: 2 ** 25,
  sigmfCaptures: 200_000,
  sigmfLostSamples: 2 ** 38,
  archiveMembers: 10_000,
  archiveHeaderBytes: 2 ** 20,
  parts: 10_000,
  /** Beyond this many bytes, a compressed file may expand only so many times. */
  freelyExpandedBytes: 2 ** 27,
  expansionRatio: 500,
  /** Of a zip, tar or HDF5 file inside a compressed one, which is expanded to a temporary file. */
  spooledBytes: 2 ** 32,
  captureRecordBytes: 2 ** 18,
  captureBlockBytes: 2 ** 22,
  captureFlows: 4096,
  gnuRadioHeaderBytes: 2 ** 24,
  csvLineBytes: 1024,
  rdrGranules: 10_000,
  rdrChunkBytes: 2 ** 28,
} as const

export function refuseOver(limit: number, amount: number, file: string, what: string): void {
  if (amount <= limit) return
  throw new InputError(
    `${file} has more than ${limit.toLocaleString('en-US')} ${what}, which no recorder writes. ` +
      'It is probably damaged: copy it again from where it was made.',
  )
}
