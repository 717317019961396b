// How many USB transfers a radio's driver may have pending.
import { readFileSync } from 'node:fs'

export const USBFS_PARAMETER = '/sys/module/usbcore/parameters/usbfs_memory_mb'
/** What Linux allows the pending transfers of all programs together, unless it is told otherwise. */
export const USUAL_USB_MEMORY_BYTES = 16 * 2 ** 20
/** Linux charges its own records of a transfer against the limit too. This is an allowance for them. */
const TRANSFER_OVERHEAD_BYTES = 320
/** Left for the radio's control transfers. */
const RESERVE_BYTES = 65_536

/** The limit in force. Systems that state none are held to Linux's usual one, which radios are known to work within. */
export function usbMemoryBytes(parameterPath = USBFS_PARAMETER): number {
  try {
    const megabytes = Number.parseInt(readFileSync(parameterPath, 'utf8'))
    // Zero lifts the limit.
    if (megabytes >= 0) return megabytes * 2 ** 20 || Infinity
  } catch {
    // Not Linux, or a container without the parameter.
  }
  return USUAL_USB_MEMORY_BYTES
}

export const transfersWithin = (memoryBytes: number, transferBytes: number): number =>
  Math.max(1, Math.floor((memoryBytes - RESERVE_BYTES) / (transferBytes + TRANSFER_OVERHEAD_BYTES)))
