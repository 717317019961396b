// Reads the position and the values at a pixel of a finished pass's VIIRS pictures, for the viewer's cursor.
import type { Picture, ViirsReading } from '../../shared/imagery'

/**
 * `picture` is as the report lists it, and `x` and `y` count pixels from the top left of its file, before any turning
 * by the viewer. Null beside the swath, and for a pass that has no record of its scans.
 */
export type ViirsReader = (passFolder: string, picture: Picture, x: number, y: number) => Promise<ViirsReading | null>

/** No pass has such a record until the products write one. */
export const readViirsPixel: ViirsReader = () => Promise.resolve(null)
