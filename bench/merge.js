// The time and memory that `hrd merge` takes for two receptions of a simulated pass, each with a tenth lost in fades.
// The frames must come out as they were sent. The figures end where the frames are joined; products.js has the rest.
//   node bench/merge.js [--megabytes N]
// It needs three times that size in the temporary folder.
import { createHash } from 'node:crypto'
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { runnerImport } from 'vite'

const ROOT = resolve(import.meta.dirname, '..')
const CHANNELS = [16, 16, 16, 6, 16, 16, 16, 1, 16, 0]
const FADE_FRAMES = 100
const FRAME_US = 546

const { values: flags } = parseArgs({ options: { megabytes: { type: 'string', default: '1500' } } })
const load = async (path) => (await runnerImport(join(ROOT, 'src', path), { configFile: false })).module

/** Gives the MD5 of all frames sent. Every counter wraps on the way. */
async function writeReceptions(paths) {
  const { buildVcdu, mpduPacketZone } = await load('main/ccsds/vcdu.ts')
  const { buildPacket } = await load('main/ccsds/packet.ts')
  const { encodeCadu } = await load('main/simulator/cadu.ts')
  const link = (await load('shared/links.ts')).LINKS.jpss1
  const files = paths.map((path) => openSync(path, 'w'))
  const [counts, hash] = [new Map(), createHash('md5')]
  let sent = 0
  for (let block = 0; sent * link.caduBytes < flags.megabytes * 1e6; block++) {
    const cadus = Array.from({ length: FADE_FRAMES }, () => {
      const vcid = CHANNELS[sent++ % CHANNELS.length]
      counts.set(vcid, ((counts.get(vcid) ?? 2 ** 24 - 5000) + 1) % 2 ** 24)
      const frame = buildVcdu(link, { scid: 159, vcid, count: counts.get(vcid) }, 0)
      const zone = mpduPacketZone(frame, link)
      zone.set(buildPacket({ apid: vcid, sequenceCount: sent, timeUs: 1.75e15 + sent * FRAME_US }, zone.length))
      return encodeCadu(frame, link)
    })
    const bytes = Buffer.concat(cadus)
    hash.update(bytes)
    files.forEach((file, at) => block % 10 === 3 + 4 * at || writeSync(file, bytes))
  }
  files.forEach((file) => closeSync(file))
  return hash.digest('hex')
}

const scratch = mkdtempSync(join(tmpdir(), 'hrd-bench-'))
try {
  const files = ['a', 'b'].map((name) => ({ name, path: join(scratch, name), verified: true }))
  const sent = await writeReceptions(files.map(({ path }) => path))
  const path = join(scratch, 'merged')
  const before = { rss: process.memoryUsage.rss(), cpu: process.cpuUsage() }
  let peak = before.rss
  const sampling = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20).unref()
  await once(new Worker(join(ROOT, 'out/main/merge.worker.js'), { workerData: { files, path } }), 'exit')
  clearInterval(sampling)
  const { user, system } = process.cpuUsage(before.cpu)
  const hash = createHash('md5')
  for await (const chunk of createReadStream(path)) hash.update(chunk)
  if (hash.digest('hex') !== sent) throw new Error('The merged frames are not those that were sent.')
  const added = Math.round((peak - before.rss) / 1e6)
  console.log(`${flags.megabytes} MB: ${((user + system) / 1e6).toFixed(1)} CPU seconds, ${added} MB of memory.`)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
