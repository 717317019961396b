// Carries out a run for `hrd decode` or `hrd receive`: the status line, Ctrl-C, the printed report and the exit status.
import { frequencyErrorLabel } from '../../shared/carrier'
import type { FrontEnd } from '../../shared/front-end'
import { costRows, costText, percent, type CostRow } from '../../shared/front-end-text'
import type { LogEntry } from '../../shared/history'
import { MISSION_BER_LIMIT } from '../../shared/links'
import { spacecraftFolder } from '../../shared/pass-folder'
import { instrumentNotes } from '../../shared/pass-notes'
import { INSTRUMENT_IDS, INSTRUMENT_LABELS } from '../../shared/products'
import type { PassReport } from '../../shared/report'
import { spacecraftLabel } from '../../shared/spacecraft'
import type { RunPlan } from '../station/pass/plan'
import { count, formatRate, packetTotal } from '../station/pass/report'
import { Run } from '../station/pass/run'
import { EXIT, printJson, printNote } from './output'
import { onInterrupt } from './interrupt'
import { progressBar, progressText, StatusLine } from './status-line'

const offsetText = (hertz: number): string =>
  Math.abs(hertz) < 1e6 ? `${(hertz / 1e3).toFixed(1)} kHz` : `${(hertz / 1e6).toFixed(3)} MHz`

function describeCost({ cause, detail, frequency, strength, present, cost, costDb }: CostRow): string {
  const presence = present !== null && present !== percent(1) && `${present} of the time`
  const facts = [frequency ? `${cause} at ${frequency}` : cause, detail, strength, presence].filter(Boolean).join(', ')
  return costDb === null ? facts : `${facts}: costs ${cost}`
}

function describeFrontEnd(frontEnd: FrontEnd | null): [string, string][] {
  if (!frontEnd) return []
  const { costDb, thresholdEsN0Db, blankedFraction } = frontEnd
  const total =
    costDb !== null &&
    `costs ${costText(costDb)}, so frames need ${costText(thresholdEsN0Db)}; ${percent(blankedFraction)} of the time blanked`
  const lines = [...(total ? [total] : []), ...costRows(frontEnd).map(describeCost)]
  return lines.map((line, at) => [at === 0 ? 'Front end' : '', line])
}

function describe(report: PassReport): [string, string | false | null][] {
  const { signal, frames, viterbiErrors: errors, products, dopplerFit: fit } = report
  const calibrated = report.products?.imagery?.calibration?.length ?? 0
  const received = INSTRUMENT_IDS.filter((id) => products?.instruments[id]?.presence === 'received')
  return [
    [
      'Signal',
      signal !== null &&
        signal.esN0Db !== null &&
        `Es/N0 ${signal.esN0Db.toFixed(1)} dB, carrier ${offsetText(signal.carrierOffsetHz ?? 0)}` +
          `${signal.mirrored ? ', mirrored' : ''}, ${count(signal.droppedSamples, 'sample')} lost`,
    ],
    ...describeFrontEnd(report.frontEnd),
    [
      'Frames',
      frames.good + frames.fill + frames.uncorrectable > 0 &&
        `${frames.good} good (${frames.corrected} corrected, ${frames.rescued} rescued), ${frames.fill} fill, ` +
          `${frames.uncorrectable} uncorrectable, ${frames.missing} missing`,
    ],
    [
      'Bit errors',
      signal !== null &&
        typeof errors?.ber === 'number' &&
        `${formatRate(errors.ber)} before Reed-Solomon, ${errors.withinLimit ? 'within' : 'over'} ` +
          `the limit of ${MISSION_BER_LIMIT.toExponential(2)}`,
    ],
    [
      'Packets',
      packetTotal(report) > 0 &&
        `${packetTotal(report)}${received.length > 0 ? ': ' : ''}${received.map((id) => INSTRUMENT_LABELS[id]).join(', ')}`,
    ],
    [
      'VIIRS values',
      calibrated > 0 && `${count(calibrated, 'band')}, approximate; for science-grade data give the RDRs to CSPP`,
    ],
    ...(report.otherSpacecraft ?? []).map((other): [string, string] => [
      'Also',
      `${spacecraftLabel(other.spacecraftId)}: ${other.frames.good} good frames, ${other.frames.missing} missing` +
        (other.products?.files.length
          ? `, ${count(packetTotal(other), 'packet')} in ${spacecraftFolder(other.spacecraftId)}`
          : ''),
    ]),
    [
      'Doppler fit',
      fit &&
        `${frequencyErrorLabel(fit.frequencyErrorHz).toLowerCase()} ${offsetText(fit.frequencyErrorHz)}` +
          (fit.timingErrorS === null ? '' : `, timing error ${fit.timingErrorS.toFixed(1)} s`),
    ],
    ...instrumentNotes(products).map((note, at): [string, string] => [at === 0 ? 'Notes' : '', note]),
  ]
}

/** Prints the result, and sets the exit status by it. */
export function printReport(report: PassReport, folder: string, asJson: boolean): void {
  const empty = report.outcome === 'no-signal' || report.outcome === 'no-frames'
  process.exitCode = empty ? EXIT.noFrames : EXIT.done
  if (empty) console.error(report.summary)
  if (asJson) return printJson(report)
  if (!empty) console.log(report.simulated ? `Simulated signal. ${report.summary}` : report.summary)
  for (const [label, text] of [...describe(report), ['Folder', folder]]) {
    if (text) console.log(`  ${label.padEnd(12)} ${text}`)
  }
}

function statusOf({ info, telemetry: { progress, chain, diagnosis }, products }: Run): string {
  if (info.phase === 'finishing') {
    const read =
      products && products.bytesWaiting > 0 && products.bytesRead / (products.bytesRead + products.bytesWaiting)
    return read ? `${progressBar(read)}  making the products` : 'Making the products…'
  }
  const received =
    info.stream.format === 'packets'
      ? count(products ? packetTotal(products) : 0, 'packet')
      : count(chain?.totals.frames.good ?? 0, 'frame')
  return info.replay && progress ? `${progressText(progress)}  ${received}` : `${received}  ${diagnosis.text}`
}

export async function runInTerminal(plan: RunPlan, asJson: boolean, onStarted?: (run: Run) => void): Promise<void> {
  const line = new StatusLine()
  let run: Run | null = null
  let interrupted = false
  const cancel = onInterrupt(() => {
    interrupted = true
    run?.stop()
  })
  const onLog = ({ level, text }: LogEntry): void => {
    // Errors and the summary are skipped here, because they are printed once at the end.
    if (level === 'error' || run?.info.outcome) return
    line.clear()
    printNote({ level, text })
  }
  try {
    const started = (run = await Run.start(
      { ...plan, displayed: false },
      {
        onLog,
        onChange: () => line.show(() => (run ? statusOf(run) : '')),
      },
    ))
    if (interrupted) started.stop()
    else onStarted?.(started)
    const { report, failure } = await started.done
    line.clear()
    if (report && plan.folder) printReport(report, plan.folder.path, asJson)
    if (failure) throw failure
  } finally {
    cancel()
  }
}
