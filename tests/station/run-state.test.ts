// Every transition of a run's state machine, and what consoles are shown in each state.
import { expect, test } from 'vitest'
import { diagnosisOf, INITIAL_RUN_STATE, nextRunState, phaseOf } from '../../src/main/station/pass/run-state'

const result = { report: { outcome: 'decoded', summary: 'Decoded 5 frames.' }, failure: null }
const STATES = [
  { name: 'receiving', source: 'streaming' },
  { name: 'stopping' },
  { name: 'closing', source: 'streaming' },
  { name: 'making-products' },
  { name: 'ended', result: { report: null, failure: null } },
]
const EVENTS = [
  { type: 'source-status', source: 'paused' },
  { type: 'stop-requested' },
  { type: 'stream-ended' },
  { type: 'reception-saved' },
  { type: 'report-written', result },
]
const [, stop, streamEnded, saved, written] = EVENTS
const status = (source) => ({ type: 'source-status', source })

/** The state after each event. */
function statesAfter(...events) {
  let state = INITIAL_RUN_STATE
  return events.map((event) => (state = nextRunState(state, event)))
}

test('of all pairs of state and event, only those in the diagram change the state', () => {
  const transitions = STATES.flatMap((state) =>
    EVENTS.flatMap((event) => {
      const next = nextRunState(state, event)
      return next === state ? [] : `${state.name} + ${event.type} = ${next.name}`
    }),
  )
  expect(transitions).toEqual([
    'receiving + source-status = receiving',
    'receiving + stop-requested = stopping',
    'receiving + stream-ended = closing',
    'stopping + reception-saved = making-products',
    'closing + reception-saved = making-products',
    'making-products + report-written = ended',
  ])
})

test('while receiving, the phase follows the source and the diagnosis is left to the signal', () => {
  const states = statesAfter(...['waiting', 'paused', 'silent', 'disconnected', 'streaming'].map(status))
  expect(states.map(phaseOf)).toEqual(['running', 'paused', 'waiting-for-radio', 'waiting-for-radio', 'running'])
  expect(states.map(diagnosisOf)).toEqual([null, null, null, null, null])
})

test('a stopped run is finishing at once, and a late status does not bring it back', () => {
  const states = statesAfter(stop, status('streaming'), streamEnded, saved, written)
  expect(states.map(phaseOf)).toEqual(['finishing', 'finishing', 'finishing', 'finishing', 'ended'])
  expect(states.map((state) => diagnosisOf(state).text)).toEqual([
    ...Array(3).fill('Stopping: what has been received is being decoded.'),
    'Reception has ended; the products are being made.',
    'Decoded 5 frames.',
  ])
})

test('a run whose source ends keeps its phase until the reception is saved', () => {
  const states = statesAfter(status('silent'), streamEnded, saved)
  expect(states.map(phaseOf)).toEqual(['waiting-for-radio', 'waiting-for-radio', 'finishing'])
})

test('a failure ends the run as failed, and is shown in place of the summary', () => {
  const failed = { type: 'report-written', result: { ...result, failure: new Error('The disk is full.') } }
  const last = statesAfter(streamEnded, saved, failed).at(-1)
  expect([phaseOf(last), diagnosisOf(last)]).toEqual(['failed', { level: 'error', text: 'The disk is full.' }])
})
