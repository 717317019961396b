// Builds up the live VIIRS picture on a canvas, from the strips that the station sends.
import { shallowRef } from 'vue'
import { PREVIEW_ROWS_PER_SCAN, PREVIEW_WIDTH, type PreviewStrip } from '../../shared/imagery'

/** Room for the longest pass. A recording of many passes starts a new picture whenever this is full. */
export const PICTURE_ROWS = 2048

export interface PictureState {
  rows: number
  northbound: boolean
  title: string
}

/** The VIIRS picture of the run. Its pixels live in one canvas of fixed size, whichever view is open. */
export class LivePicture {
  readonly canvas = Object.assign(document.createElement('canvas'), { width: PREVIEW_WIDTH, height: PICTURE_ROWS })
  readonly state = shallowRef<PictureState | null>(null)
  private readonly scan = new ImageData(PREVIEW_WIDTH, PREVIEW_ROWS_PER_SCAN)
  private firstRow = 0

  add({ row, rgb, northbound, title }: PreviewStrip): void {
    if (row - this.firstRow >= PICTURE_ROWS) {
      this.clear()
      this.firstRow = row
    }
    const bytes = atob(rgb)
    const { data } = this.scan
    for (let from = 0, to = 0; to < data.length; to++) data[to] = to % 4 === 3 ? 255 : bytes.charCodeAt(from++)
    const top = row - this.firstRow
    this.canvas.getContext('2d')?.putImageData(this.scan, 0, top)
    this.state.value = { rows: Math.max(this.state.value?.rows ?? 0, top + PREVIEW_ROWS_PER_SCAN), northbound, title }
  }

  clear(): void {
    this.canvas.getContext('2d')?.clearRect(0, 0, PREVIEW_WIDTH, PICTURE_ROWS)
    this.state.value = null
    this.firstRow = 0
  }
}
