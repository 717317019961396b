// Every transition of an armed pass's state machine, on a clock that the test sets.
import { expect, test } from 'vitest'
import { IDLE, nextArmedPassState } from '../../src/main/station/armed-pass-state'

const passOf = (noradId, aosS, losS) => ({
  noradId,
  aosMs: 1000 * aosS,
  tcaMs: 500 * (aosS + losS),
  losMs: 1000 * losS,
})
const pass = passOf(43013, 100, 700)
const overlapping = passOf(54234, 400, 1000)
const run = { id: 'run' }

const tick = (seconds, armed = [pass]) => ({ type: 'tick', nowMs: 1000 * seconds, armed })
const startFailed = (seconds) => ({ type: 'start-failed', nowMs: 1000 * seconds, error: 'No radio.' })
const started = { type: 'started', run }
const fault = { type: 'reception-ended', fault: true }
const cleanEnd = { type: 'reception-ended', fault: false }
const disarmed = { type: 'disarmed' }

const after = (...events) => events.reduce(nextArmedPassState, IDLE)
const namesAfter = (...events) => events.map((_, at) => after(...events.slice(0, at + 1)).name).join(' ')

test('a pass starts a second before AOS, and its run is handed over for stopping at LOS', () => {
  expect(namesAfter(tick(98.9), tick(99), started, tick(699.9), tick(700), disarmed)).toBe(
    'idle starting receiving receiving done idle',
  )
  expect(after(tick(99), started, tick(700))).toEqual({ name: 'done', pass, run })
})

test('a pass under way is taken up, and one that is over is missed', () => {
  expect(after(tick(500)).name).toBe('starting')
  expect(after(tick(700))).toEqual({ name: 'missed', pass, startError: null })
  expect(after(tick(700), disarmed)).toBe(IDLE)
})

test('a failed start is retried after two seconds, and at LOS the pass is missed with that cause', () => {
  expect(namesAfter(tick(99), startFailed(100), tick(101.9), tick(102), started)).toBe(
    'starting retrying retrying starting receiving',
  )
  expect(after(tick(99), startFailed(100), tick(700))).toEqual({ name: 'missed', pass, startError: 'No radio.' })
})

test('a run that meets a fault is replaced twice, and one that ends cleanly is not replaced', () => {
  expect(namesAfter(tick(99), started, fault, started, fault, started, fault)).toBe(
    'starting receiving starting receiving starting receiving done',
  )
  expect(after(tick(99), started, cleanEnd).name).toBe('done')
})

test('a pass that had a run is not missed, even if no second run could start', () => {
  expect(after(tick(99), started, fault, startFailed(200), tick(700))).toEqual({ name: 'done', pass, run: null })
})

test('only a pass that has no run gives way to a later one that is due', () => {
  const both = [pass, overlapping]
  expect(after(tick(99, both), startFailed(398), tick(398.9, both)).name).toBe('retrying')
  expect(after(tick(99, both), startFailed(398), tick(399, both))).toMatchObject({ name: 'missed', pass })
  expect(after(tick(99, both), started, tick(399, both)).name).toBe('receiving')
  expect(after(tick(99, both), started, fault, startFailed(398), tick(399, both)).name).toBe('done')
  expect(after(tick(450, both))).toMatchObject({ name: 'starting', pass })
})

test('a clock that is set back delays no retry, and gives the turn back if the pass lies well ahead again', () => {
  expect(after(tick(99), startFailed(500), tick(200)).name).toBe('starting')
  expect(namesAfter(tick(99), started, tick(41), tick(39), tick(99))).toBe('starting receiving receiving idle starting')
})

test('new orbit data moves the end of a pass that is being received', () => {
  const moved = [passOf(43013, 105, 705)]
  expect(namesAfter(tick(99), started, tick(704, moved), tick(705, moved))).toBe('starting receiving receiving done')
})

test.each([
  ['retrying', [tick(99), startFailed(100)]],
  ['receiving', [tick(99), started]],
  ['done', [tick(99), started, cleanEnd]],
  ['missed', [tick(700)]],
])('a pass that is no longer armed goes from %s to idle', (name, events) => {
  expect(after(...events).name).toBe(name)
  expect(after(...events, tick(701, [overlapping]))).toBe(IDLE)
})

test('an event that does not apply changes nothing', () => {
  const ignored = [
    [IDLE, [started, startFailed(100), fault, disarmed]],
    [after(tick(99)), [fault, disarmed, tick(100)]],
    [after(tick(99), startFailed(100)), [started, startFailed(101), fault, disarmed]],
    [after(tick(99), started), [started, startFailed(101), disarmed]],
    [after(tick(99), started, cleanEnd), [started, fault, tick(200)]],
    [after(tick(700)), [started, fault, tick(701)]],
  ]
  for (const [state, events] of ignored)
    for (const event of events) expect(nextArmedPassState(state, event)).toBe(state)
})
