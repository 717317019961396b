// Repeats timed decodes, and says when a run is no fit measure.

/** A run that gave less than this share of the frames did other work, so its time compares with nothing. */
const LEAST_SHARE = 0.95

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** The median times and the most memory, and `fault` if any of the runs failed or gave too few frames. */
export function summary(runs, file, leastShare = LEAST_SHARE) {
  const frames = Math.min(...runs.map(({ frameBytes }) => Math.floor(frameBytes / file.caduBytes)))
  const failed = runs.find(({ status }) => status !== 0)
  const tooFew = frames < leastShare * file.frames ? `gave ${frames} of ${file.frames} frames` : null
  return {
    cpuSeconds: median(runs.map((run) => run.cpuSeconds)),
    wallSeconds: median(runs.map((run) => run.wallSeconds)),
    megabytes: Math.max(...runs.map((run) => run.megabytes)),
    frames,
    fault: failed ? `ended with status ${failed.status}` : tooFew,
  }
}

/** The decoders take turns, so that a busy moment of the computer falls on all. */
export function timeInTurns(decoders, file, { repeats, leastShare }) {
  const runs = decoders.map(() => [])
  for (let repeat = 0; repeat < repeats; repeat++)
    decoders.forEach((decode, index) => {
      if (repeat === 0 || !summary(runs[index], file, leastShare).fault) runs[index].push(decode())
    })
  return runs.map((own) => summary(own, file, leastShare))
}
