// Time and memory of reading each kind of other programs' files, at one size and at ten times that, with no decoding.
// Also how soon a decompression bomb is refused.
//   node bench/foreign.js [--megabytes N] [KIND ...]
import { execFileSync, spawnSync } from 'node:child_process'
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { gzipSync } from 'node:zlib'
import { runnerImport } from 'vite'

const ROOT = resolve(import.meta.dirname, '..')
const { values: flags, positionals: asked } = parseArgs({
  options: { megabytes: { type: 'string', default: '10' } },
  allowPositionals: true,
})
const load = async (path) => (await runnerImport(join(ROOT, path), { configFile: false })).module
const { cut, int, joined, metaHeader, udpCapture, vrt, vrtContext } = await load('tests/recordings/foreign-writers.ts')
const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))

/** Runs the built replay source into a ring that is emptied at once. */
const READER = `
import { Worker } from 'node:worker_threads'
const worker = new Worker(${JSON.stringify(join(ROOT, 'out/main/recording.worker.js'))}, {
  workerData: { path: process.argv[1], sampleRateHz: 25e6 }, execArgv: [] })
let refused = false
worker.on('error', () => (refused = true)).on('message', ({ type, info }) => {
  if (type !== 'opened') return
  const ring = { memory: new SharedArrayBuffer(2 ** 25), stream: info.stream, slots: 24, blockBytes: 2 ** 20, overlapBytes: 0 }
  const inUse = new Int32Array(ring.memory, 16, ring.slots)
  setInterval(() => inUse.forEach((_, slot) => (Atomics.store(inUse, slot, 0), Atomics.notify(inUse, slot))), 2).unref()
  worker.postMessage({ type: 'start', ring })
}).on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage()
  console.log(JSON.stringify({ refused, seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 }))
})`

function simulated(name, ...options) {
  const path = join(scratch, name)
  execFileSync(process.execPath, [join(ROOT, 'bin/hrd.js'), 'simulate', path, ...options], {
    stdio: 'ignore',
    env: { HRD_HOME: scratch },
  })
  return readFileSync(path)
}

const samples = simulated('a.cs16', '--format', 'cs16', '--rate', '25M', '--seconds', '0.03').subarray(
  0,
  1440 * 16 * 100,
)
const values = new Int16Array(new Uint8Array(samples).buffer)
const cadus = cut(simulated('a.cadu', '--format', 'cadu', '--seconds', '1'), 1024)
const packets = Array.from({ length: 2048 }, (_, n) =>
  joined(int(n, 12), int(0x0b20c000 + n, 4), int(993, 2), samples.subarray(994 * n, 994 * (n + 1))),
)
const capture = (ng) =>
  udpCapture([vrtContext(), ...cut(Buffer.from(samples).swap16(), 1440).map((part, n) => vrt(1, n, part))], { ng })
const packed = (tool) => execFileSync(tool, ['-c'], { input: samples, maxBuffer: 1e8 })

/** Each gives a piece that is repeated to the size wanted. */
const KINDS = {
  pcap: () => capture(false),
  pcapng: () => capture(true),
  gnuradio: () => joined(metaHeader(samples.length), samples),
  csv: () =>
    Buffer.from(
      cut(values, 2)
        .map(([i, q]) => `${i >> 4}, ${q >> 4}\n`)
        .join(''),
    ),
  'big-endian': () => Buffer.from(samples).swap16(),
  frames: () => joined(cadus.map((cadu, n) => joined(int(n, 68), cadu.subarray(4, 896)))),
  packets: () => joined(packets),
  gzip: () => gzipSync(samples),
  zip: () => samples,
  zstd: () => packed('zstd'),
  bzip2: () => packed('bzip2'),
}

function measure(path) {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', READER, path], {
    encoding: 'utf8',
  })
  if (!stdout) throw new Error(stderr)
  const { refused, seconds, megabytes } = JSON.parse(stdout)
  const size = `${(statSync(path).size / 1e6).toFixed(1)} MB`
  return `${size}: ${refused ? 'refused in ' : ''}${seconds.toFixed(1)} CPU s, ${megabytes.toFixed(0)} MiB`.padEnd(40)
}

try {
  const path = join(scratch, 'input')
  for (const [kind, make] of Object.entries(KINDS).filter(([name]) => asked.length === 0 || asked.includes(name))) {
    const piece = make()
    const results = [1, 10].map((times) => {
      writeFileSync(path, '')
      for (let n = 0; n < times * Math.ceil((flags.megabytes * 1e6) / piece.length); n++) appendFileSync(path, piece)
      if (kind !== 'zip') return measure(path)
      execFileSync('zip', ['-qj0', `${path}${times}.zip`, path])
      return measure(`${path}${times}.zip`)
    })
    console.log(kind.padEnd(12), ...results)
  }
  for (const tool of ['gzip', 'zstd', 'bzip2']) {
    writeFileSync(path, joined(Array(500).fill(execFileSync(tool, ['-c'], { input: Buffer.alloc(4e7) }))))
    console.log(`${tool} bomb`.padEnd(12), measure(path))
  }
} finally {
  rmSync(scratch, { recursive: true })
}
