// The queue of USB bulk reads from a HackRF. The radio holds under a millisecond of samples, so the queue must never
// run dry.
import { usb, type InEndpoint } from 'usb'

/**
 * The queue holds 210 ms at 20 Msps, which is half of the USB buffer memory that Linux allows all programs together.
 */
const TRANSFERS = 32
const TRANSFER_BYTES = 262_144
const CANCEL_TIMEOUT_MS = 2000

/**
 * Reads in order until `ended` is aborted or a read fails, and settles once no transfer is pending.
 * `onBytes` is also told when their read was queued.
 */
export function readBulk(
  endpoint: InEndpoint,
  onBytes: (bytes: Uint8Array, requestedMs: number) => void,
  ended: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const pending = new Map<usb.Transfer, number>()
    let failure: unknown = null
    let deadline: NodeJS.Timeout | null = null

    const settle = (): void => {
      if (deadline) clearTimeout(deadline)
      ended.removeEventListener('abort', cancel)
      if (failure) reject(failure)
      else resolve()
    }

    const cancel = (): void => {
      if (deadline) return
      deadline = setTimeout(settle, pending.size > 0 ? CANCEL_TIMEOUT_MS : 0)
      // Cancel the newest first, or the radio would go on into a later transfer and leave a hole.
      for (const transfer of [...pending.keys()].reverse()) attempt(() => transfer.cancel())
    }

    // An exception that reached the addon's callback would abort the process.
    const attempt = (step: () => void): void => {
      try {
        step()
      } catch (error) {
        if (!ended.aborted) failure ??= error
        cancel()
      }
    }

    const submit = (transfer: usb.Transfer, buffer: Buffer): void => {
      if (deadline) return
      const requestedMs = performance.now()
      transfer.submit(buffer)
      pending.set(transfer, requestedMs)
    }

    ended.addEventListener('abort', cancel)
    if (ended.aborted) cancel()
    for (let count = 0; count < TRANSFERS; count++) {
      const transfer = endpoint.makeTransfer(0, (error, buffer, length) => {
        const requestedMs = pending.get(transfer) ?? -Infinity
        pending.delete(transfer)
        attempt(() => {
          if (length > 0) onBytes(buffer.subarray(0, length), requestedMs)
          if (error && error.errno !== usb.LIBUSB_TRANSFER_CANCELLED) throw error
          submit(transfer, buffer)
        })
        if (deadline && pending.size === 0) settle()
      })
      attempt(() => submit(transfer, Buffer.alloc(TRANSFER_BYTES)))
    }
  })
}
