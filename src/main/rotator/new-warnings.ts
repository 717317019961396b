// Picks what is worth a line in a log from the rotator's changing state.
import type { RotatorState } from '../../shared/rotator'

/** Returns a listener to the state, which passes on each problem and warning as it appears. */
export function onNewWarning(warn: (text: string) => void): (state: RotatorState) => void {
  let standing: string[] = []
  return ({ problem, warnings }) => {
    const earlier = standing
    standing = problem ? [...warnings, problem] : warnings
    standing.filter((text) => !earlier.includes(text)).forEach((text) => warn(text))
  }
}
