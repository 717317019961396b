// A simulated day pass from CADUs to all products, and the wait for products after a live pass.
//   node bench/products.js [--short] [--minutes N] [--only replay|live] [--until packets] [--against DIR]
// DIR is another built checkout, such as an earlier release, which replays the same file for comparison.
// A 12-minute pass needs about 10 GB in the temporary folder, and a longer one as much more.
import { spawnSync } from 'node:child_process'
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { runnerImport } from 'vite'

const ROOT = resolve(import.meta.dirname, '..')
const START_MS = Date.UTC(2025, 5, 1, 12)
const FILL_CHANNEL = 63
/** Makes the command tell what it used as it ends. */
const USAGE_HOOK = `data:text/javascript,import { isMainThread } from 'node:worker_threads'
  if (isMainThread) process.on('exit', () => console.error('\\nusage', JSON.stringify(process.resourceUsage())))`.replace(
  '\n  ',
  ';',
)

const text = { type: 'string' }
const { values: flags } = parseArgs({
  options: { short: { type: 'boolean' }, minutes: text, only: text, until: text, against: text },
})
const minutes = Number(flags.minutes ?? (flags.short ? 0.5 : 12))
const until = flags.until ?? 'products'

const load = async (path) => (await runnerImport(join(ROOT, 'src', path), { configFile: false })).module
const secondsSince = (start) => (performance.now() - start) / 1000
const gigabytesIn = (folder) =>
  readdirSync(folder, { recursive: true }).reduce((sum, path) => sum + statSync(join(folder, path)).size, 0) / 1e9

/** Without fill, as a station keeps a pass. */
async function simulate(path) {
  const { Payload } = await load('main/simulator/payload.ts')
  const { SPACECRAFT } = await load('shared/spacecraft.ts')
  const payload = new Payload({ spacecraft: SPACECRAFT[1], startMs: START_MS, seed: 1 })
  const file = openSync(path, 'w')
  while (payload.timeMs < START_MS + minutes * 60_000) {
    const cadus = Array.from({ length: 1000 }, () => payload.next())
    writeSync(file, Buffer.concat(cadus.filter((cadu) => (cadu[5] & 0x3f) !== FILL_CHANNEL)))
  }
  closeSync(file)
}

function check({ failures }) {
  if (failures.length > 0) throw new Error(failures.map(({ message }) => message).join('\n'))
}

function replay(root, cadus, scratch) {
  const folder = join(scratch, 'replay')
  const words = ['--import', USAGE_HOOK, join(root, 'bin/hrd.js'), 'decode', cadus, '--out', folder, '--until', until]
  const start = performance.now()
  const env = { ...process.env, HRD_HOME: join(scratch, 'home') }
  const { status, stderr } = spawnSync(process.execPath, words, { env, encoding: 'utf8', maxBuffer: Infinity })
  const seconds = secondsSince(start)
  if (status !== 0) throw new Error(stderr)
  const usage = JSON.parse(/^usage (.*)$/m.exec(stderr)[1])
  const report = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
  check(report.products)
  const figures = {
    'CADUs to products, s': seconds,
    'its CPU time, s': (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    'its peak memory, MB': (usage.maxRSS * 1024) / 1e6,
    'pass folder, GB': gigabytesIn(folder),
  }
  rmSync(folder, { recursive: true })
  return figures
}

/** In a live pass the products have kept up with the frames, so the clock starts once they have caught up here. */
async function live(cadus, scratch) {
  const { startProducts } = await load('main/products/products.ts')
  const folder = join(scratch, 'live')
  const { size } = statSync(cadus)
  mkdirSync(folder)
  renameSync(cadus, join(folder, 'frames.cadu'))
  const start = performance.now()
  const products = await new Promise((caughtUp) => {
    const onTelemetry = ({ bytesRead }) => bytesRead === size && caughtUp(started)
    const valueFiles = { sdr: true, floatMaps: true }
    const started = startProducts({ folder, input: 'frames', until, valueFiles, onTelemetry })
  })
  const following = secondsSince(start)
  const end = performance.now()
  check(await products.finish())
  return { 'work during a live pass, s': following, 'from its end to its products, s': secondsSince(end) }
}

const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
try {
  const cadus = join(scratch, 'pass.cadu')
  await simulate(cadus)
  const figures = { 'pass, minutes': minutes, 'CADUs, GB': statSync(cadus).size / 1e9 }
  if (flags.only !== 'live') Object.assign(figures, replay(ROOT, cadus, scratch))
  if (flags.against) {
    for (const [name, value] of Object.entries(replay(resolve(flags.against), cadus, scratch))) {
      figures[`against: ${name}`] = value
      if (name in figures) figures[`ratio: ${name.replace(/, \w+$/, '')}`] = figures[name] / value
    }
  }
  if (flags.only !== 'replay') Object.assign(figures, await live(cadus, scratch))
  for (const [name, value] of Object.entries(figures))
    console.log(name.padEnd(34), value.toFixed(value < 10 ? 2 : 0).padStart(7))
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
