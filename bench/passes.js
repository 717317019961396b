// Times pass prediction and the reading of large orbit files. --short runs each once, on a tenth of the objects.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { runnerImport } from 'vite'

const short = process.argv.includes('--short')
const load = async (path) => (await runnerImport(join(import.meta.dirname, '..', path), { logLevel: 'error' })).module
const { OrbitService } = await load('src/main/station/orbits/service.ts')
const { elements, EPOCH_MS, fleet, OEM, OMM, ommRecord, SETTINGS, statesOf, tle } =
  await load('tests/support/orbits.ts')

const rows = {}
async function measure(title, job, runs = 1) {
  const stalls = monitorEventLoopDelay({ resolution: 1 })
  stalls.enable()
  const times = []
  let result
  for (let run = 0; run < (short ? 1 : runs); run++) {
    const start = performance.now()
    result = await job()
    times.push(performance.now() - start)
  }
  stalls.disable()
  const ms = Math.round(times.sort((a, b) => a - b)[times.length >> 1])
  rows[title] = { ms, 'main thread held, ms': Math.round(stalls.max / 1e6), result }
}

async function withService(job) {
  const folder = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
  const service = await OrbitService.open(folder, SETTINGS, () => {})
  try {
    await job(service)
  } finally {
    await service.close()
    rmSync(folder, { recursive: true })
  }
}

const week = (service) => async () =>
  `${(await service.passes({ fromMs: EPOCH_MS, hours: 168, sampleRateHz: null })).length} passes`
const asTle = (sets) => sets.map((set) => tle(set)).join('')

await withService(async (service) => {
  await service.importBytes('fleet.tle', Buffer.from(asTle(fleet())))
  await measure('A week of three satellites, first call', week(service))
  await measure('The same, median of 9 more', week(service), 9)
  const horizon = Array.from({ length: 360 }, (_, azimuthDeg) => ({
    azimuthDeg,
    elevationDeg: 8 + 6 * Math.sin(azimuthDeg / 9),
  }))
  service.configure({ ...SETTINGS, mask: { ...SETTINGS.mask, horizon } })
  await measure('With a horizon profile', week(service), 9)
  service.configure(SETTINGS)
  for (const set of fleet()) {
    await service.importBytes(
      'week.oem',
      Buffer.from(OEM.kvn(statesOf(set, EPOCH_MS, 10_081), { OBJECT_NAME: set.noradId })),
    )
  }
  await measure('From ephemerides at 60 s steps', week(service), 9)
})

await withService(async (service) => {
  for (const count of short ? [3000] : [3000, 30_000]) {
    const sets = [...Array.from({ length: count - 3 }, (_, at) => elements({ noradId: 60_000 + at })), ...fleet()]
    for (const form of ['tle', ...Object.keys(OMM)]) {
      const bytes = Buffer.from(form === 'tle' ? asTle(sets) : OMM[form](sets.map(ommRecord)))
      await measure(`Import ${count} objects as ${form}`, async () => {
        const { otherSatellites } = await service.importBytes(form, bytes)
        return `${(bytes.length / 1e6).toFixed(1)} MB, ${otherSatellites} others`
      })
    }
  }
})

console.table(rows)
console.log(`Peak memory, the making of the files included: ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`)
