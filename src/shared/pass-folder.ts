// The names of the files and folders in a pass folder that more than one stage uses.

export const FRAMES_FILE = 'frames.cadu'
export const PDS_FOLDER = 'packets'
