import { expect, it } from 'vitest'
import { DelayMeter } from '../../src/main/rotator/delay-meter'

it.each([
  ['stands by the timed delay where half a pulse explains the readings', 0.5, 700],
  ['goes by the readings where they are exact', 0.01, 0],
])('on a slow track, the delay meter %s', (_, resolutionDeg, delayMs) => {
  const meter = new DelayMeter()
  const at = (timeMs, aheadDeg = 0) => ({ timeMs, azimuthDeg: (0.35 * timeMs) / 1000 + aheadDeg, elevationDeg: 30 })
  meter.orderMs.add(700)
  for (let timeMs = 0; timeMs < 30_000; timeMs += 1000) {
    meter.tracking(at(timeMs))
    meter.ordered(at(timeMs))
    meter.read(at(timeMs + 900, -0.1), 6, resolutionDeg)
  }
  expect(meter.delayMs(1000)).toBe(delayMs)
})
