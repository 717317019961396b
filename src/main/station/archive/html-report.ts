// Exports a pass as one self-contained HTML report: figures, charts and pictures, with no script.
import type { ArchivedPass } from '../../../shared/archive'
import { frequencyErrorLabel, tunedAsideHz } from '../../../shared/carrier'
import type { FrontEnd } from '../../../shared/front-end'
import { COST_COLUMNS, costLegend, costRows, passbandAxis, percent } from '../../../shared/front-end-text'
import type { HistoryPoint } from '../../../shared/history'
import { MISSION_BER_LIMIT, THRESHOLD_ES_N0_DB } from '../../../shared/links'
import { passNotes } from '../../../shared/pass-notes'
import { INSTRUMENT_IDS, INSTRUMENT_LABELS, shownPercent } from '../../../shared/products'
import { OUTCOME_LABELS, type PassReport } from '../../../shared/report'
import { spacecraftLabel } from '../../../shared/spacecraft'
import { describePrbs, formatRate } from '../pass/report'
import { markup, Markup } from './markup'
import { reportPictures } from './report-pictures'
import { chart, type Curve } from './svg-chart'

const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 760px; margin: 2rem auto; padding: 0 1rem }
h1 { margin: 0 } h2 { margin-top: 2rem; border-bottom: 1px solid #cdd4de; font-size: 1.15rem }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: 2px 16px 2px 0 }
td:last-child { overflow-wrap: anywhere } th { white-space: nowrap }
figure { margin: 1rem 0 } img { max-width: 100% } figure, svg { break-inside: avoid }
svg { margin-top: 1rem } text { font-size: 12px; fill: #475262 } .title { font-weight: 600; font-size: 14px }
path { fill: none; stroke-width: 1.6; stroke-linecap: round } .grid { stroke: #e3e7ee; stroke-width: 1 }
.measured { stroke: #0b63c5 } .predicted { stroke: #8a5a00; stroke-dasharray: 6 5 } .limit { stroke: #b3261e; stroke-dasharray: 1 4 }
.simulated { border: 2px solid #8a5a00; padding: .4rem .8rem; font-weight: 600 }
`)

type Cell = string | number | null | undefined | false

const utc = (time: string): string => `${time.slice(0, 19).replace('T', ' ')} UTC`
const figure = (value: number | null | undefined, digits: number, unit: string): string | null =>
  typeof value === 'number' ? `${value.toFixed(digits)}${unit}` : null
const cell = (value: Cell): Cell => (typeof value === 'number' ? value.toLocaleString('en-US') : (value ?? '–'))

/** Rows with no value are left out. */
function facts(rows: Record<string, Cell>): Markup {
  const known = Object.entries(rows).filter(([, value]) => value || value === 0)
  return markup`<table>${known.map(([label, value]) => markup`<tr><th>${label}<td>${cell(value)}`)}</table>`
}

function table(heads: string[], rows: Cell[][]): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((value) => markup`<td>${cell(value)}`)}`)
  return markup`<table><tr>${heads.map((head) => markup`<th>${head}`)}${body}</table>`
}

function overview({ report, entry }: ArchivedPass): Markup {
  const { signal, frames, pass, dopplerFit: fit, viterbiErrors, prbs } = report
  return facts({
    Outcome: entry.state === 'busy' ? 'In progress' : OUTCOME_LABELS[report.outcome],
    Source: report.source,
    'Signal began': report.signalStart && utc(report.signalStart),
    Length: figure(report.signalSeconds || null, 1, ' s'),
    Pass: pass && `${pass.direction}, peaking at ${pass.maxElevationDeg.toFixed(1)}°`,
    'Mean Es/N0': figure(signal?.esN0Db, 1, ' dB'),
    'Samples lost': signal?.droppedSamples,
    'Good frames': frames.good,
    'Of them corrected': frames.corrected,
    'Of them rescued': frames.rescued,
    'Uncorrectable frames': frames.uncorrectable,
    'Missing frames': frames.missing,
    'Fill frames': frames.fill,
    'Bit errors before Reed-Solomon':
      typeof viterbiErrors?.ber === 'number' &&
      `${formatRate(viterbiErrors.ber)} (limit ${MISSION_BER_LIMIT.toExponential(2)})`,
    PRBS: prbs?.bits ? describePrbs(prbs) : null,
    [frequencyErrorLabel(fit?.frequencyErrorHz ?? 0)]: figure(fit && fit.frequencyErrorHz / 1e3, 2, ' kHz'),
    'Timing error': figure(fit?.timingErrorS, 1, ' s'),
  })
}

function charts(history: HistoryPoint[]): Markup[] {
  const seconds = history.map((point) => point.seconds)
  const asideHz = tunedAsideHz(history)
  const kilo = (hertz: number | null, lessHz = 0): number | null => (hertz === null ? null : (hertz - lessHz) / 1e3)
  return [
    chart('Es/N0 (dB)', seconds, [
      { label: 'Measured', style: 'measured', values: history.map((point) => point.esN0Db) },
      { label: 'Predicted', style: 'predicted', values: history.map((point) => point.predictedEsN0Db) },
      {
        label: 'Threshold',
        style: 'limit',
        values: history.map((point) => point.thresholdEsN0Db ?? THRESHOLD_ES_N0_DB),
      },
    ]),
    chart(asideHz === 0 ? 'Doppler (kHz)' : `Doppler (kHz), from a carrier at ${asideHz / 1e6} MHz`, seconds, [
      { label: 'Measured', style: 'measured', values: history.map((point) => kilo(point.dopplerHz, asideHz)) },
      { label: 'Predicted', style: 'predicted', values: history.map((point) => kilo(point.predictedDopplerHz)) },
    ]),
    chart('Elevation (°)', seconds, [
      { label: 'Predicted', style: 'predicted', values: history.map((point) => point.elevationDeg) },
    ]),
    chart('Frames (count)', seconds, [
      { label: 'Good', style: 'measured', values: history.map((point) => point.frames.good) },
      { label: 'Missing', style: 'limit', values: history.map((point) => point.frames.missing) },
    ]),
  ].filter((drawn) => drawn !== null)
}

function passbandCharts({ passband, tunedHz }: FrontEnd): (Markup | null)[] {
  if (!passband) return []
  const { megahertz, inBand } = passbandAxis(passband, tunedHz)
  const along = { name: 'frequency', title: tunedHz === null ? 'Offset from the centre (MHz)' : 'IF (MHz)' }
  const ideal: Curve = { label: 'Ideal', style: 'predicted', values: inBand.map((within) => (within ? 0 : null)) }
  const beside = (title: string, values: (number | null)[], least: number): Markup | null =>
    chart(title, megahertz, [{ label: 'Measured', style: 'measured', values }, ideal], along, [-least, least])
  return [beside('Passband gain (dB)', passband.gainDb, 3), beside('Group delay (ns)', passband.groupDelayNs, 20)]
}

function stationCosts({ frontEnd }: PassReport): Markup | null {
  if (!frontEnd) return null
  const rows = costRows(frontEnd).map(({ cause, detail, frequency, strength, present, cost }) => [
    detail ? `${cause}, ${detail}` : cause,
    ...[frequency, strength, present, cost],
  ])
  const totals = facts({
    'Station costs': figure(frontEnd.costDb, 1, ' dB'),
    'Frames need': figure(frontEnd.thresholdEsN0Db, 1, ' dB'),
    'Equalizer wins': figure(frontEnd.passband?.equalizerGainDb, 1, ' dB'),
    'Time blanked': percent(frontEnd.blankedFraction),
    Interferers: frontEnd.interferers.length || 'none',
  })
  const costs = rows.length > 0 && markup`<p>${costLegend(frontEnd)}</p>${table([...COST_COLUMNS], rows)}`
  return markup`${totals}${costs}${passbandCharts(frontEnd)}`
}

function instruments({ products }: Pick<PassReport, 'products'>): Markup | null {
  if (!products) return null
  const rows = INSTRUMENT_IDS.map((id) => {
    const counts = products.instruments[id]
    return [
      INSTRUMENT_LABELS[id],
      counts?.packets.count,
      counts?.packets.missing,
      counts?.scans?.complete,
      counts?.scans?.partial,
      figure(shownPercent(counts), 1, '%'),
    ]
  })
  return table(['Instrument', 'Packets', 'Missing', 'Whole scans', 'Partial scans', 'Complete'], rows)
}

function mergedFrom({ merge }: PassReport): Markup | null {
  const rows = merge?.receptions.map(({ name, esN0Db, frames, onlyHere }) => [
    name,
    figure(esN0Db, 1, ' dB'),
    frames,
    onlyHere,
  ])
  return rows ? table(['Reception', 'Es/N0', 'Frames', 'Only here'], rows) : null
}

async function pictures(pass: ArchivedPass): Promise<Markup[]> {
  return (await reportPictures(pass)).map(({ title, caption, png }) => {
    const source = `data:image/png;base64,${png.toString('base64')}`
    return markup`<figure><img alt="${title}" src="${source}"><figcaption><b>${title}.</b> ${caption}</figcaption></figure>`
  })
}

function section(title: string, content: Markup | Markup[] | null): Markup | null {
  return [content ?? []].flat().length > 0 ? markup`<h2>${title}</h2>\n${content}\n` : null
}

async function otherSpacecraft(pass: ArchivedPass): Promise<(Markup | null)[]> {
  const sections = []
  for (const other of pass.report.otherSpacecraft ?? []) {
    const counts = facts({ 'Good frames': other.frames.good, 'Missing frames': other.frames.missing })
    const shown = await pictures({ ...pass, report: { ...pass.report, ...other } })
    sections.push(
      section(`Also received: ${spacecraftLabel(other.spacecraftId)}`, markup`${counts}${instruments(other)}${shown}`),
    )
  }
  return sections
}

export async function htmlReport(pass: ArchivedPass, stationName: string): Promise<string> {
  const { report, entry, history, log } = pass
  const title = `${report.spacecraft ?? 'Pass'}, ${utc(entry.time)}`
  const events = log.map(({ time, signalTime, level, text }) => [String(signalTime ?? time).slice(11, 19), level, text])
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<p>${stationName || 'HRD Station'}</p>
<h1>${title}</h1>
${report.simulated && markup`<p class="simulated">Simulated signal: nothing here was received from a satellite.</p>`}
<p>${report.summary}</p>
${section('Reception', [overview(pass), ...charts(history)])}
${section('Merged from', mergedFrom(report))}${section('Front end', stationCosts(report))}
${section('Instruments', instruments(report))}
${section('Pictures', await pictures(pass))}${await otherSpacecraft(pass)}
${section(
  'Notes',
  passNotes(report).map((note) => markup`<p>${note}</p>`),
)}
${section('Events', events.length > 0 ? table(['Time (UTC)', 'Level', 'Event'], events) : null)}
</html>
`.text
}
