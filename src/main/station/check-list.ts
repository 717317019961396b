// The check list shown before a pass: radio, sample rate, disk space, orbit data and rotator. It only advises, and
// never prevents a start, because a pass cannot be repeated.
import { isSampleFormat, type StreamFormat } from '../../shared/formats'
import type { LinkId } from '../../shared/links'
import type { OrbitStatus, Pass } from '../../shared/orbit'
import { describePassMargin, fallsShort } from '../../shared/pass-margin'
import { isRadioKind, RADIO_KINDS } from '../../shared/radio-kinds'
import type { RotatorState } from '../../shared/rotator'
import type { Settings } from '../../shared/settings'
import { parseSourceAddress } from '../../shared/source-address'
import { cataloguedFleet, spacecraftByNorad } from '../../shared/spacecraft'
import type { CheckItem, DiskState, RadioState } from '../../shared/state'
import { plannedSampleRateHz, stationSampleRateHz } from '../../shared/tuning'
import { passMarginByPeak } from '../orbit/pass-margin'
import { bytesForPass, bytesForValues, formatBytes, LONG_PASS_SECONDS } from './disk'

export interface CheckListInputs {
  settings: Settings
  /** Null when no pass is imminent. */
  pass: Pass | null
  radio: RadioState
  /** The highest sample rate of the radio that is plugged in. Null if that is not known. */
  maxSampleRateHz: number | null
  freeBytes: number | null
  orbits: OrbitStatus
  rotator: RotatorState
}

type Finding = [CheckItem['verdict'], string]

const linkOf = (pass: Pass | null): LinkId => (pass && spacecraftByNorad(pass.noradId)?.link) ?? 'jpss1'

function recordedStream({ record, radio }: Settings, pass: Pass | null): StreamFormat | null {
  const kind = parseSourceAddress(radio.source)?.kind
  const format = isRadioKind(kind) ? RADIO_KINDS[kind].format : radio.format
  return record ? { format, sampleRateHz: plannedSampleRateHz(radio, linkOf(pass)) } : null
}

function bytesNeeded(settings: Settings, pass: Pass | null): { withoutSamples: number; withSamples: number } {
  const seconds = pass ? (pass.losMs - pass.aosMs) / 1000 : LONG_PASS_SECONDS
  const values = bytesForValues(seconds, settings.products)
  return {
    withoutSamples: bytesForPass(seconds) + values,
    withSamples: bytesForPass(seconds, recordedStream(settings, pass)) + values,
  }
}

export function diskState(settings: Settings, freeBytes: number | null, recordingReserveBytes: number): DiskState {
  if (freeBytes === null || freeBytes < recordingReserveBytes) return { freeBytes, status: 'full' }
  return { freeBytes, status: freeBytes < bytesNeeded(settings, null).withSamples ? 'low' : 'ok' }
}

function checkRadio({ radio: { status, label, problem }, settings }: CheckListInputs): Finding {
  if (problem) return ['failed', problem]
  const kind = parseSourceAddress(settings.radio.source)?.kind
  if (kind === 'demo') return ['warning', 'The radio is the simulator, so nothing will come from the sky.']
  if (isRadioKind(kind) && settings.converter.oscillatorHz === null) {
    return ['warning', `${label} is there, but no down-converter is set, so it would be tuned to 7812 MHz itself.`]
  }
  return status === 'unknown'
    ? ['warning', `${label}: it cannot be checked until it is opened.`]
    : ['ok', `${label} is ${status}.`]
}

/** Checks the link margin of the pass or, without one, of an overhead pass of each satellite that broadcasts. */
function checkSampleRate({ settings: { radio, dish, mask }, pass, maxSampleRateHz }: CheckListInputs): Finding {
  const satellites = pass
    ? [{ name: pass.satellite, link: linkOf(pass) }]
    : cataloguedFleet().filter(({ retired }) => !retired)
  const outlooks = satellites.flatMap(({ name, link }) => {
    const sampleRateHz = stationSampleRateHz(radio, link, maxSampleRateHz)
    if (sampleRateHz === null) return []
    const byPeak = passMarginByPeak({ link, sampleRateHz, dish, minElevationDeg: mask.minElevationDeg })
    return { name, outlook: byPeak(pass?.maxElevationDeg ?? 90) }
  })
  if (outlooks.length === 0) {
    if (parseSourceAddress(radio.source)?.kind === 'vita49' && isSampleFormat(radio.format)) {
      return [
        'warning',
        'Without a sample rate or the format cadu, the VITA-49 sender must be running when the pass begins.',
      ]
    }
    return isSampleFormat(radio.format)
      ? ['failed', 'A stream of samples needs a sample rate. Enter it under Station.']
      : ['unused', 'The source does its own demodulating.']
  }
  const text = outlooks.map(({ name, outlook }) => `${describePassMargin(name, outlook)}.`).join(' ')
  if (outlooks.every(({ outlook }) => !outlook.works)) return ['failed', `The radio is too slow. ${text}`]
  return [outlooks.some(({ outlook }) => !outlook.works || fallsShort(outlook)) ? 'warning' : 'ok', text]
}

function checkDisk({ settings, pass, freeBytes }: CheckListInputs): Finding {
  if (freeBytes === null) return ['failed', 'The folder of the archive cannot be reached.']
  const { withoutSamples, withSamples } = bytesNeeded(settings, pass)
  const free = `${formatBytes(freeBytes)} free`
  if (freeBytes >= withSamples) return ['ok', `${free}; the pass takes up to ${formatBytes(withSamples)}.`]
  return freeBytes >= withoutSamples
    ? [
        'warning',
        `${free}; with its samples the pass takes ${formatBytes(withSamples)}, so their recording will stop early.`,
      ]
    : ['failed', `${free}; the frames and products take up to ${formatBytes(withoutSamples)}. Delete old passes.`]
}

function checkOrbitData({ settings, pass, orbits }: CheckListInputs): Finding {
  if (!settings.location) return ['warning', 'The station has no location, so nothing is predicted.']
  const bases = pass
    ? [pass.basis]
    : orbits.satellites.flatMap(({ basis, retired }) => (basis && !retired ? basis : []))
  if (bases.length === 0) return ['warning', 'There is no orbit data, so nothing is predicted. Import an orbit file.']
  const { kind, ageDays, stale } = bases.reduce((a, b) => (b.ageDays > a.ageDays ? b : a))
  if (kind === 'ephemeris') return ['ok', 'An ephemeris covers the time.']
  const age = `The elements are ${ageDays.toFixed(1)} days from ${pass ? 'the pass' : 'the present'}`
  return stale ? ['warning', `${age}. Import newer ones.`] : ['ok', `${age}.`]
}

function checkRotator({ rotator: { connection, problem, plan, warnings } }: CheckListInputs): Finding {
  if (connection === 'off') return ['unused', 'No rotator is set up.']
  if (connection !== 'connected') return ['failed', problem ?? 'The rotator is not connected yet.']
  if (problem) return ['warning', problem]
  const lostS = Math.ceil(plan?.secondsOffTarget ?? 0)
  const lost = `Connected, but it will be off the satellite for ${lostS} s of the pass that it follows.`
  const findings = lostS > 0 ? [lost, ...warnings] : warnings
  return findings.length > 0 ? ['warning', findings.join(' ')] : ['ok', 'Connected.']
}

const CHECKS: [CheckItem['id'], string, (inputs: CheckListInputs) => Finding][] = [
  ['radio', 'Radio', checkRadio],
  ['sample-rate', 'Sample rate', checkSampleRate],
  ['disk', 'Disk space', checkDisk],
  ['elements', 'Orbit data', checkOrbitData],
  ['rotator', 'Rotator', checkRotator],
]

export function checkList(inputs: CheckListInputs): CheckItem[] {
  return CHECKS.map(([id, title, check]) => {
    const [verdict, text] = check(inputs)
    return { id, title, verdict, text }
  })
}
