// What a measurement on the Sun changes in a station's settings.
import type { SunMeasurement } from '../../shared/commissioning'
import { gOverTOf } from '../../shared/dish'
import { settingsSchema, type Settings } from '../../shared/settings'
import type { Adoption } from '../../shared/sun-session'
import { gOverTAtLowElevation } from '../orbit/link-budget'
import { signedDegrees } from '../orbit/vector'
import { axesOf } from '../rotator/pointing'
import { InputError } from '../system/errors'

type Sections = Pick<Settings, 'dish' | 'rotator'>

const hundredths = (value: number): number => Math.round(100 * value) / 100

/** Takes its G/T, and shifts the rotator's offsets so that the beam would have been on the Sun. */
export function adopt(measurement: SunMeasurement, before: Sections): { sections: Sections; adoption: Adoption } {
  const { sun, offsets: found } = measurement
  const gOverTDbK = hundredths(gOverTAtLowElevation(measurement.gOverTDbK.value, sun.elevationDeg))
  const steered = axesOf(sun, before.rotator)
  const offsets = found && {
    azimuthDeg: hundredths(
      signedDegrees(before.rotator.azimuthOffsetDeg + sun.azimuthDeg + found.azimuthDeg.value - steered.azimuthDeg),
    ),
    elevationDeg: hundredths(
      before.rotator.elevationOffsetDeg + sun.elevationDeg + found.elevationDeg.value - steered.elevationDeg,
    ),
  }
  const rotator = offsets && { azimuthOffsetDeg: offsets.azimuthDeg, elevationOffsetDeg: offsets.elevationDeg }
  const sections = { dish: { ...before.dish, gOverTDbK }, rotator: { ...before.rotator, ...rotator } }
  if (!settingsSchema.safeParse(sections).success)
    throw new InputError('This result lies outside what the settings take, so it was not adopted. Measure again.')
  return { sections, adoption: { gOverTDbK, changeDb: gOverTDbK - gOverTOf(before.dish), offsets } }
}
