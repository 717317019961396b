// What CrIS's and ATMS's products cost, and how well a simulated pass returns its scene.
//   node bench/sounders.js [--short] [--minutes N] [--keep FOLDER]
// The packets of the two sounders and the diary are decoded twice: to their packet files alone, and to all products.
import { spawnSync } from 'node:child_process'
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { File, ready } from 'h5wasm/node'
import { runnerImport } from 'vite'

const ROOT = resolve(import.meta.dirname, '..')
const START_MS = Date.UTC(2025, 5, 1, 12)

const options = { short: { type: 'boolean' }, minutes: { type: 'string' }, keep: { type: 'string' } }
const { values: flags } = parseArgs({ options })
const minutes = Number(flags.minutes ?? (flags.short ? 0.5 : 12))

const sources = await runnerImport(join(ROOT, 'bench/sounders/sources.js'), { configFile: false })
const { sounderPackets, surfaceAt, brightnessKelvin, opacityAt, sceneKelvin } = sources.module

function decode(input, folder, until) {
  const report = `process.on('exit', () => console.error('\\nusage', JSON.stringify(process.resourceUsage())))`
  const hook = `data:text/javascript,import { isMainThread } from 'node:worker_threads'; if (isMainThread) ${report}`
  const words = ['--import', hook, join(ROOT, 'bin/hrd.js'), 'decode', input, '--out', folder, '--until', until]
  const env = { ...process.env, HRD_HOME: `${folder}-home` }
  const { status, stderr } = spawnSync(process.execPath, words, { env, encoding: 'utf8', maxBuffer: Infinity })
  if (status !== 0) throw new Error(stderr)
  const usage = JSON.parse(/^usage (.*)$/m.exec(stderr)[1])
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, megabytes: (usage.maxRSS * 1024) / 1e6 }
}

/** Over every channel of every spot of every tenth scan, the first and the last among them. */
function errorsK(file, band) {
  const wavenumbers = file.get(`wavenumber_${band}`).value
  const opacities = wavenumbers.map(opacityAt)
  const scans = file.get('scan').value.length
  let [worst, squares, count] = [0, 0, 0]
  for (let scan = 0; scan < scans; scan++) {
    if (scan % 10 !== 0 && scan !== scans - 1) continue
    const [times, radiances] = ['time', `radiance_${band}`].map((name) => file.get(name).slice([[scan, scan + 1]]))
    for (let spot = 0, at = 0; spot < 270; spot++) {
      const surfaceK = surfaceAt(times[Math.floor(spot / 9)] / 1000, spot)
      wavenumbers.forEach((wavenumber, channel) => {
        const error = brightnessKelvin(wavenumber, radiances[at++]) - sceneKelvin(surfaceK, opacities[channel])
        worst = Math.max(worst, Math.abs(error))
        squares += error ** 2
        count++
      })
    }
  }
  return { [`${band} error, rms, K`]: Math.sqrt(squares / count), [`${band} error, worst, K`]: worst }
}

const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
try {
  const [input, folder] = [join(scratch, 'sounders.pds'), join(scratch, 'products')]
  const before = process.cpuUsage()
  for (const second of sounderPackets(START_MS, minutes * 60)) appendFileSync(input, second)
  const simulation = process.cpuUsage(before).user / 1e6
  const [plain, whole] = [decode(input, join(scratch, 'packets'), 'packets'), decode(input, folder, 'products')]
  const { failures, cris, atms } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')).products
  if (failures.length > 0) throw new Error(failures.map(({ message }) => message).join('\n'))
  await ready
  const file = new File(join(folder, cris.file), 'r')
  const figures = {
    'pass, minutes': minutes,
    'simulating it, CPU s': simulation,
    'to packets, CPU s': plain.seconds,
    'to products with RDRs, CPU s': whole.seconds,
    'to packets, peak MB': plain.megabytes,
    'to products with RDRs, peak MB': whole.megabytes,
    'CrIS file, MB': statSync(join(folder, cris.file)).size / 1e6,
    'ATMS file, MB': statSync(join(folder, atms.file)).size / 1e6,
    ...Object.assign(...['lw', 'mw', 'sw'].map((band) => errorsK(file, band))),
  }
  file.close()
  for (const [name, value] of Object.entries(figures))
    console.log(name.padEnd(34), value.toFixed(value < 10 ? 2 : 0).padStart(7))
  if (flags.keep) cpSync(scratch, flags.keep, { recursive: true })
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
