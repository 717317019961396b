// The names of the files and folders in a pass folder that more than one stage uses.

export const FRAMES_FILE = 'frames.cadu'
export const PDS_FOLDER = 'packets'
export const SPACECRAFT_FOLDER = 'spacecraft'

/** Where a pass of several spacecraft keeps the products of each but the one with the most frames. */
export const spacecraftFolder = (scid: number): string => `${SPACECRAFT_FOLDER}/${String(scid).padStart(3, '0')}`
