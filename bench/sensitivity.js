// Frame loss against Es/N0, on signals from the independent transmitter in ../shared/reference.
//   npm run bench -- sensitivity [--frames N] [--satdump PATH] [--plot docs/images/frame-loss.svg]
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { lossPlot } from './signal/loss-plot.js'
import { textbookLoss } from './signal/textbook.js'
import { printTable, ROOT, runHrd, runSatDump, scratch } from './signal/tools.js'

const text = { type: 'string' }
const { values: flags } = parseArgs({ options: { frames: { ...text, default: '4000' }, satdump: text, plot: text } })
const frames = Number(flags.frames)
const sent = join(scratch, 'sent.cadu')
const file = { path: join(scratch, 'signal.cs8'), sampleRateHz: 25e6, link: 'jpss1' }
const reference = (tool, words, env) =>
  execFileSync(join(ROOT, '../shared/reference', tool), words.map(String), { env: { ...process.env, ...env } })

// The fill gives a receiver with feedback loops half a second to settle.
reference('frames.py', [sent, '--random', frames, '--fill', 900, '--random-fill', 1])

function lossOf(decode, esN0Db, env) {
  reference('channel', [
    '--in',
    sent,
    '--out',
    file.path,
    '--esn0',
    esN0Db,
    '--cfo',
    50e3,
    '--seed',
    Math.round(100 * esN0Db),
  ])
  const { framesPath } = decode()
  return framesPath ? 1 - JSON.parse(reference('score.py', [sent, framesPath], env)).exact / frames : 1
}

const curve = (name, levels, loss) => ({ name, points: levels.map((esN0Db) => [esN0Db, loss(esN0Db)]) })
const curves = [
  curve('HRD Station', [0.9, 1, 1.1, 1.2, 1.3, 1.35, 1.4, 1.5, 1.65], (level) => lossOf(() => runHrd(file, 2), level)),
  curve('Textbook receiver', [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.65, 1.8], (level) => textbookLoss(level, frames)),
]
if (flags.satdump) {
  const loss = (level) => lossOf(() => runSatDump(flags.satdump, file), level, { HRD_PEER: '1' })
  curves.push(curve('SatDump 1.2.2', [2, 2.3, 2.5, 2.7, 2.9, 3.1], loss))
}

const rows = curves.flatMap(({ name, points }) => points.map(([level, loss]) => [name, level, (100 * loss).toFixed(2)]))
printTable([['receiver', 'Es/N0 dB', 'lost %'], ...rows])
if (flags.plot) writeFileSync(flags.plot, lossPlot(curves))
