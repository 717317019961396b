// Puts a fitted pointing model into the rotator's settings.
import { POINTING_TERMS, type PointingFit } from '../../shared/pointing-model'
import type { RotatorSettings } from '../../shared/rotator'
import { InputError } from '../system/errors'

/** All five terms are replaced, since each depends on the others. Throws if there is nothing fit to steer by. */
export function settingsFor(fit: PointingFit | null, before: RotatorSettings): RotatorSettings {
  if (!fit) throw new InputError('There is no pointing model yet. Measure on the Sun first, or peak on a pass.')
  if (fit.problem) throw new InputError(fit.problem)
  // The fit is free of refraction, so that must be added when steering.
  const after = { ...before, refraction: true }
  for (const term of POINTING_TERMS) after[term] = Math.round(1000 * fit.model[term]) / 1000
  return after
}
