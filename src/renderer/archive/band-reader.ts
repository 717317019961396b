// A web worker that decodes a 16-bit band PNG and stretches it for display. A browser would cut it to its top 8 bits,
// where raw counts have next to nothing.
import { decode } from 'fast-png'
import { stretched, usualRange } from './stretch'

export interface BandRequest {
  url: string
  range?: [number, number]
}
export type BandAnswer = { bitmap: ImageBitmap; width: number; height: number } | { problem: string }

/** An imaging band of a whole pass has 80 million pixels, and is shown at half its resolution. */
const MOST_PIXELS = 32e6

async function read({ url, range }: BandRequest): Promise<BandAnswer> {
  const response = await fetch(url)
  if (!response.ok) throw new Error('the station does not have the file')
  const { data, width, height, channels } = decode(await response.arrayBuffer())
  if (channels !== 1) throw new Error('it is not a grey image')
  const step = Math.ceil(Math.sqrt((width * height) / MOST_PIXELS))
  const image = new ImageData(stretched(data, width, range ?? usualRange(data), step), Math.ceil(width / step))
  return { bitmap: await createImageBitmap(image), width, height }
}

self.onmessage = async ({ data }: MessageEvent<BandRequest>) => {
  const answer = await read(data).catch((error: Error) => ({ problem: error.message }))
  self.postMessage(answer, { transfer: 'bitmap' in answer ? [answer.bitmap] : [] })
}
