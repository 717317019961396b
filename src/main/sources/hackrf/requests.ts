// The USB vendor requests that the station may send to a HackRF. None of them transmits or touches the flash.
import type { Device } from 'usb'

const OUT = 0x40
const IN = 0xc0

/** Numbers as in the HackRF firmware. The mode's value is fixed here, because mode 2 is transmit. */
const REQUESTS = {
  off: { type: OUT, number: 1, value: 0 },
  receive: { type: OUT, number: 1, value: 1 },
  sampleRate: { type: OUT, number: 6 },
  filter: { type: OUT, number: 7 },
  boardId: { type: IN, number: 14, length: 1 },
  frequency: { type: OUT, number: 16 },
  amplifier: { type: OUT, number: 17 },
  serial: { type: IN, number: 18, length: 24 },
  lnaGain: { type: IN, number: 19, length: 1 },
  vgaGain: { type: IN, number: 20, length: 1 },
  biasTee: { type: OUT, number: 23 },
  startAtOnce: { type: OUT, number: 29, value: 0 },
  captureState: { type: IN, number: 41, length: 40 },
} as const

interface Request {
  type: number
  number: number
  value?: number
  length?: number
}

/** Gives the reply, which is empty for a request that sets something. */
export function request(
  device: Device,
  name: keyof typeof REQUESTS,
  { value = 0, index = 0, words = [] }: { value?: number; index?: number; words?: number[] } = {},
): Promise<Buffer> {
  const known: Request = REQUESTS[name]
  const data = Buffer.alloc(words.length * 4)
  words.forEach((word, at) => data.writeUInt32LE(word, at * 4))
  return new Promise((resolve, reject) => {
    device.controlTransfer(
      known.type,
      known.number,
      known.value ?? value,
      index,
      known.length ?? data,
      (error, got) => {
        const reply = Buffer.isBuffer(got) ? got : Buffer.alloc(0)
        if (error) reject(error)
        else if (reply.length < (known.length ?? 0)) reject(new Error(`a short answer to request ${known.number}`))
        else resolve(reply)
      },
    )
  })
}
