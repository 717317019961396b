// The state of radio, rotator and disk, in the few words that fit the top bar.
import type { RotatorState } from '../../shared/rotator'
import type { DiskState, RadioState } from '../../shared/state'
import { bytes } from '../text/quantities'
import type { Severity } from '../ui/severity'

export interface Health {
  tone: Severity
  text: string
  detail: string
}

const RADIO: Record<RadioState['status'], [Severity, string]> = {
  ready: ['good', 'Ready'],
  streaming: ['good', 'Streaming'],
  absent: ['warning', 'Not found'],
  fault: ['fault', 'Fault'],
  unknown: ['idle', 'Not opened'],
}

export function radioHealth({ status, label, problem }: RadioState): Health {
  const [tone, text] = RADIO[status]
  return { tone, text, detail: problem ?? label }
}

export function rotatorHealth({ connection, activity, problem, warnings }: RotatorState): Health {
  const detail = [problem ?? '', ...warnings].join(' ').trim()
  if (connection === 'off') return { tone: 'idle', text: 'Off', detail }
  if (connection === 'connecting') return { tone: 'warning', text: 'Connecting', detail }
  if (connection === 'lost') return { tone: 'fault', text: 'No answer', detail }
  return { tone: detail ? 'warning' : 'good', text: activity[0].toUpperCase() + activity.slice(1), detail }
}

export function diskHealth({ freeBytes, status }: DiskState): Health {
  if (freeBytes === null) return { tone: 'fault', text: 'Unreachable', detail: 'The archive folder cannot be reached.' }
  if (status === 'full') return { tone: 'fault', text: 'Full', detail: 'Samples are no longer recorded.' }
  const text = `${bytes(freeBytes)} free`
  return status === 'low'
    ? { tone: 'warning', text, detail: 'Too little for a whole pass.' }
    : { tone: 'good', text, detail: '' }
}
