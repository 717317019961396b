// What the operator is told when a driver refuses the buffers that it was asked for.
import { formatArguments, type SoapyArguments } from './arguments'
import { ownBufferArguments } from './buffering'
import { USBFS_PARAMETER } from './usb-memory'

const RAISE_LIMIT = process.platform === 'linux' ? `, or raise ${USBFS_PARAMETER}` : ''

export function describeFallback(label: string, accepted: SoapyArguments): string {
  const buffers = formatArguments(ownBufferArguments(accepted)) || "its driver's own"
  return `${label} refused deep buffers and runs with smaller ones (${buffers}), so a busy computer may lose samples. Close other programs that use USB${RAISE_LIMIT}.`
}

/** Null if the user has not sized the buffers. */
export function blameOwnBuffers(own: SoapyArguments): string | null {
  const buffers = formatArguments(ownBufferArguments(own))
  return buffers
    ? `The source asks for ${buffers}, which may be more than it can have. Leave that out${RAISE_LIMIT}.`
    : null
}
