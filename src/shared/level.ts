// The target level of a radio's samples, and the verdict on a measured level.

/** The level that automatic gain aims at: RMS of one component, with room for the signal to rise out of the noise. */
export const TARGET_LEVEL_DBFS = -18

/** The verdict of the level meter. Under 2% of full scale, 8-bit samples begin to cost sensitivity. */
export function judgeLevel(levelDbfs: number, clippedFraction: number): 'low' | 'good' | 'clipping' {
  if (clippedFraction > 0.01) return 'clipping'
  return levelDbfs < -34 ? 'low' : 'good'
}
