// A controller and its dish on a virtual clock, with the habits of real ones, and the real control loop on top.
import { clamp } from '../../src/main/orbit/vector'
import { Rotator } from '../../src/main/rotator/controller'
import { rotatorSettingsSchema } from '../../src/shared/rotator'

export const range = (minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg) => ({
  minAzimuthDeg,
  maxAzimuthDeg,
  minElevationDeg,
  maxElevationDeg,
})

/** `take` turns an order into the angles driven to, and `tell` the true angles into a reading. Times are in ms. */
export const IDEAL = {
  identity: { model: 1, limits: range(-180, 450, 0, 90), southZero: false },
  stops: range(-180, 450, 0, 90),
  ...{ slewDegPerS: 6, readMs: 2, orderMs: 2, deadMs: 0 },
  take: (angles) => angles,
  tell: (angles) => angles,
}
export const YAESU = {
  ...IDEAL,
  identity: { model: 603, limits: range(-180, 450, 0, 180), southZero: false },
  stops: range(0, 450, 0, 180),
  ...{ readMs: 70, orderMs: 60 },
  take: ([azimuth, elevation]) => [azimuth < 0 ? azimuth + 360 : azimuth, elevation].map(Math.round),
  tell: (angles) => angles.map(Math.round),
}
export const spid = (pulseDeg = 0.5) => ({
  ...IDEAL,
  identity: { model: 901, limits: range(-180, 540, -20, 210), southZero: false },
  stops: range(-180, 540, -20, 210),
  ...{ readMs: 420, orderMs: 720 },
  take: (angles) => angles.map((angle) => pulseDeg * Math.floor(angle / pulseDeg)),
  tell: (angles) => angles.map((angle) => Math.floor(10 * pulseDeg * Math.round(angle / pulseDeg)) / 10),
})

const STEP_MS = 50

export function virtualRotator(model, settings = {}, startMs = 0) {
  const dish = { ...model, nowMs: startMs, axes: [...(model.axes ?? [0, 90])], orders: [], path: [], states: [] }
  let [goal, pending, alarm] = [null, [], null]
  const advance = (ms) => {
    for (let left = ms; left > 0; left -= STEP_MS) {
      const stepMs = Math.min(left, STEP_MS)
      while (pending[0]?.dueMs <= dish.nowMs + stepMs / 2) goal = pending.shift().goal
      const reach = (dish.slewDegPerS * stepMs) / 1000
      const { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg } = dish.stops
      const [azimuth, elevation] = dish.axes.map((at, axis) => clamp(goal?.[axis] ?? at, at - reach, at + reach))
      dish.axes = [clamp(azimuth, minAzimuthDeg, maxAzimuthDeg), clamp(elevation, minElevationDeg, maxElevationDeg)]
      dish.nowMs += stepMs
      dish.path.push({ timeMs: dish.nowMs, stepMs, azimuthDeg: dish.axes[0], elevationDeg: dish.axes[1] })
    }
  }
  const link = {
    async position() {
      advance(dish.readMs / 2)
      const [azimuthDeg, elevationDeg] = dish.tell(dish.axes)
      advance(dish.readMs / 2)
      return { azimuthDeg, elevationDeg }
    },
    async moveTo({ azimuthDeg, elevationDeg }) {
      const order = dish.take([azimuthDeg, elevationDeg].map((angle) => Number(angle.toFixed(2))))
      dish.orders.push({ timeMs: dish.nowMs, order })
      pending.push({ dueMs: dish.nowMs + dish.orderMs + dish.deadMs, goal: order })
      advance(dish.orderMs)
    },
    stop: async () => void ([goal, pending] = [null, []]),
    close() {},
  }
  /** The loop runs only within `runUntil`. */
  let resume = null
  const pause = async (ms, signal) => {
    advance(ms)
    if (signal.aborted || (alarm && dish.nowMs < alarm.timeMs)) return true
    await new Promise((resolve) => {
      resume = resolve
      signal.onabort = resolve
      alarm?.ring()
    })
    return true
  }
  dish.settings = rotatorSettingsSchema.parse({ enabled: true, ...settings })
  dish.rotator = new Rotator(dish.settings, (state) => dish.states.push(state), {
    now: () => dish.nowMs,
    pause,
    connect: async () => ({ link, identity: model.identity }),
  })
  dish.runUntil = (timeMs) =>
    new Promise((ring) => {
      alarm = { timeMs, ring }
      resume?.()
    })
  dish.runFor = (seconds) => dish.runUntil(dish.nowMs + 1000 * seconds)
  dish.problems = () => [...new Set(dish.states.map(({ problem }) => problem).filter(Boolean))]
  return dish
}
