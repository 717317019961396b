// Worker thread that scales a PNG down for the HTML report. A pass has tens of megapixels, which would block the main
// thread.
import { readFileSync } from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import { decode, encode } from 'fast-png'

const MOST_PIXELS = 200e6
const SIZE_AT = 16

const { path, mostWidth } = workerData as { path: string; mostWidth: number }
const file = readFileSync(path)
if (file.readUInt32BE(SIZE_AT) * file.readUInt32BE(SIZE_AT + 4) > MOST_PIXELS) throw new Error(`${path} is too large.`)
const { width, height, channels, depth, data } = decode(file)
if (depth !== 8) throw new Error(`${path} is not an 8-bit picture.`)

const step = Math.ceil(width / mostWidth)
const small = { width: Math.floor(width / step), height: Math.floor(height / step), channels }
const pixels = new Uint8Array(small.width * small.height * channels)
for (let y = 0, out = 0; y < small.height; y++) {
  for (let x = 0; x < small.width; x++) {
    for (let channel = 0; channel < channels; channel++) {
      let sum = 0
      for (let row = y * step; row < (y + 1) * step; row++) {
        for (let column = x * step; column < (x + 1) * step; column++)
          sum += data[(row * width + column) * channels + channel]
      }
      pixels[out++] = Math.round(sum / (step * step))
    }
  }
}
parentPort?.postMessage(encode({ ...small, data: pixels }))
