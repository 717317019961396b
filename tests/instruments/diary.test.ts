import { describe, expect, test } from 'vitest'
import { readPacket } from '../../src/main/ccsds/packet'
import { isoTime } from '../../src/main/ccsds/time'
import { buildDiary, readDiary } from '../../src/main/instruments/diary'
import { nadirQuaternion } from '../../src/main/simulator/diary-packets'
import { cutPackets, REAL_DIARY, realPackets } from '../products/support'
import { lacksShared } from '../support/needs'

describe.skipIf(lacksShared())("NOAA-20's real diary", () => {
  const entries = () => cutPackets(realPackets(`${REAL_DIARY}.DAT1`)).map((bytes) => readDiary(readPacket(bytes)))

  test('begins with the known state', () => {
    const [first] = entries()
    expect(first.spacecraftId).toBe(159)
    expect(isoTime(first.timeUs)).toBe('2021-04-09T00:00:00.030941Z')
    expect(first.positionM).toEqual([6389695.5, 2786021.5, 1825377.375])
    expect(first.velocityMPerS).toEqual([2383.5288, -785.8864, -7105.8989].map((value) => expect.closeTo(value, 3)))
    expect(first.attitude.quaternion).toEqual(
      [-0.2163527, 0.7624725, 0.2569948, 0.5529747].map((q) => expect.closeTo(q, 6)),
    )
  })

  test('has 7,200 states, each of which leads to the next', () => {
    const all = entries()
    expect(all.filter((entry) => entry?.attitude).length).toBe(7200)
    const errorsM = all.slice(1).map((next, n) => {
      const seconds = (next.timeUs - all[n].timeUs) / 1e6
      const moved = (axis) => (seconds * (all[n].velocityMPerS[axis] + next.velocityMPerS[axis])) / 2
      return Math.hypot(...[0, 1, 2].map((axis) => all[n].positionM[axis] + moved(axis) - next.positionM[axis]))
    })
    expect(Math.max(...errorsM)).toBeLessThan(20)
  })

  test('holds the attitude that the simulator gives a spacecraft in the same place', () => {
    const anglesDeg = entries().map(({ positionM, velocityMPerS, timeUs, attitude }) => {
      const seconds = (attitude.timeUs - timeUs) / 1e6
      const state = {
        positionKm: positionM.map((metres, axis) => (metres + velocityMPerS[axis] * seconds) / 1000),
        velocityKmPerS: velocityMPerS.map((speed) => speed / 1000),
      }
      const real = attitude.quaternion
      const cosine = nadirQuaternion(state, attitude.timeUs / 1000).reduce((sum, part, i) => sum + part * real[i], 0)
      return (360 / Math.PI) * Math.acos(Math.min(1, Math.abs(cosine) / Math.hypot(...real)))
    })
    expect(Math.max(...anglesDeg)).toBeLessThan(0.05)
  })
})

test('a state that no orbit has is refused, and a missing attitude does not cost the position', () => {
  const entry = {
    spacecraftId: 177,
    timeUs: 1.7e15,
    positionM: [7.2e6, 0, 0],
    velocityMPerS: [0, 0, 7400],
    attitude: null,
  }
  const through = (changes) => readDiary(readPacket(buildDiary({ ...entry, ...changes }, 0)))
  expect(through({})).toEqual(entry)
  expect(through({ positionM: [0, 0, 0] })).toBeNull()
  expect(through({ velocityMPerS: [NaN, 0, 7400] })).toBeNull()
  expect(readDiary(readPacket(buildDiary(entry, 0).subarray(0, 70)))).toBeNull()
})
