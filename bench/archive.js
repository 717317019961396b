// Listing an archive of many passes, and drawing its sky map.
//   node bench/archive.js [--short]
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { runnerImport } from 'vite'

const ROOT = resolve(import.meta.dirname, '..')
const SIZES = process.argv.includes('--short') ? [50, 500] : [500, 5000]
const SKY_CELLS_PER_PASS = 40

const { Archive } = (await runnerImport(join(ROOT, 'src/main/station/archive/archive.ts'), { configFile: false }))
  .module
const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
const hrd = (...words) =>
  execFileSync(process.execPath, [join(ROOT, 'bin/hrd.js'), ...words], {
    cwd: scratch,
    env: { HRD_HOME: scratch },
    stdio: 'ignore',
  })

async function milliseconds(job) {
  const start = performance.now()
  await job()
  return Math.round(performance.now() - start)
}

function skyOf(pass) {
  const cells = Array.from({ length: SKY_CELLS_PER_PASS }, (_, at) => ({
    ...{ azimuthDeg: 10 * ((pass + at) % 36), elevationDeg: 5 * (at % 18) },
    ...{ seconds: 18, lockedSeconds: 18, esN0DbSum: 140.5, excessDbSum: -3.5 },
  }))
  return { formatVersion: 1, cells }
}

try {
  // A report with every instrument and picture in it is as long as that of a whole pass.
  hrd('simulate', 'pass.cadu', '--seconds', '6')
  hrd('decode', 'pass.cadu', '--out', 'model')
  const report = { ...JSON.parse(readFileSync(join(scratch, 'model/report.json'), 'utf8')), kind: 'live' }
  const rows = {}
  for (const passes of SIZES) {
    const archive = new Archive(join(scratch, `archive-${passes}`))
    for (let pass = 0; pass < passes; pass++) {
      const folder = join(archive.folder, `pass-${pass}`)
      mkdirSync(folder, { recursive: true })
      writeFileSync(join(folder, 'report.json'), JSON.stringify(report, null, 2))
      writeFileSync(join(folder, 'sky.json'), JSON.stringify(skyOf(pass), null, 2))
    }
    rows[`${passes} passes`] = {
      'first list, ms': await milliseconds(() => archive.list()),
      'later list, ms': await milliseconds(() => archive.list()),
      'sky map, ms': await milliseconds(() => archive.skyMap()),
      listed: (await archive.list()).length,
      'peak MB': Math.round(process.resourceUsage().maxRSS / 1024),
    }
  }
  console.table(rows)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
