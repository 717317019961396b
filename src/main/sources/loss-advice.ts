// What the operator can do about a radio that loses samples on their way to the computer.
import type { SourceInfo } from '../../shared/radio'

/** The USB library cannot switch on WinUSB's RAW_IO, without which a radio with a small buffer drops samples. */
const WINUSB_ADVICE =
  'If that does not help, the cause may be WinUSB: pipe "hackrf_transfer -r -", of release 2026.01.1 or later, into ' +
  '"hrd receive --source stdin".'

export function lossAdvice(kind: SourceInfo['kind'], platform: NodeJS.Platform = process.platform): string {
  if (kind !== 'hackrf')
    return 'Give it a USB 3 port and cable, with no hub and the controller to itself, and close other busy programs.'
  const advice = 'Give it a USB controller to itself, and close other busy programs.'
  return platform === 'win32' ? `${advice} ${WINUSB_ADVICE}` : advice
}
