// The places in a pass folder that more than one stage must know.
export const FRAMES_FILE = 'frames.cadu'
export const PDS_FOLDER = 'packets'
