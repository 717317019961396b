// The sources under `hrd receive`. A busy machine may cost a real-time radio samples, so these tests ask that every
// frame is right and every loss is counted, and not that there is none.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { buildVcdu } from '../../src/main/ccsds/vcdu'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { LINKS } from '../../src/shared/links'
import { HRD, hrd, scratch, startHrd } from '../support/hrd'
import { plugIn, until } from './listen'
import { lacksStandIns } from './load-stand-ins'
import { standInEnvironment } from './stand-ins'

const SPACECRAFT_IDS = { jpss1: 159, jpss2: 177 }
const HACKRF = ['--source', 'hackrf', '--lo', '6600M']

/** A file of numbered CADUs that lasts this long on the air. */
function broadcast(linkId, seconds) {
  const link = LINKS[linkId]
  const cadus = Array.from({ length: Math.ceil((seconds * link.symbolRateHz) / link.caduBytes / 8) }, (_, count) =>
    encodeCadu(buildVcdu(link, { scid: SPACECRAFT_IDS[linkId], vcid: 16, count }, 0x7fe).fill(count, 32), link),
  )
  const path = join(scratch(), 'sent.cadu')
  writeFileSync(path, Buffer.concat(cadus))
  return { cadus: path, link: linkId }
}

/** The numbers of the frames in a pass folder, each of which must be as it was sent. */
function framesIn(out, { cadus, link }) {
  const [got, sent, size] = [readFileSync(join(out, 'frames.cadu')), readFileSync(cadus), LINKS[link].caduBytes]
  return Array.from({ length: Math.floor(got.length / size) }, (_, index) => {
    const count = got.readUIntBE(index * size + 6, 3)
    if (got.compare(sent, count * size, (count + 1) * size, index * size, (index + 1) * size) !== 0)
      throw new Error(`Frame ${index} is not one that was sent.`)
    return count
  })
}

const reportIn = (out) => JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'))
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0

function receive(words, environment = {}) {
  const out = join(scratch(), 'pass')
  const running = startHrd(['receive', '--out', out, '--until', 'frames', ...words], environment)
  onTestFinished(() => running.child.kill('SIGKILL'))
  return { ...running, out, frameBytes: () => sizeOf(join(out, 'frames.cadu')) }
}

async function replay(path) {
  const out = join(scratch(), 'replay')
  const { status, stderr } = await hrd(['decode', path, '--out', out, '--until', 'frames'])
  expect(status, stderr).toBe(0)
  return out
}

const recordingIn = (out) =>
  join(out, execFileSync('find', ['.', '-name', '*.sigmf-meta'], { cwd: out }).toString().trim())

describe.skipIf(lacksStandIns())('a live pass', () => {
  test.each([
    ['a HackRF behind an oscillator below the signal', 'jpss1', 'hackrf', 6600e6, 20e6],
    ['a HackRF behind an oscillator above it', 'jpss1', 'hackrf', 9000e6, 20e6],
    ['SoapySDR at 25 Msps', 'jpss1', 'soapy:driver=standin', 6600e6, 25e6],
    ['SoapySDR, of NOAA-21', 'jpss2', 'soapy:driver=standin', 6600e6, 40e6],
  ])('from %s gives the frames sent, and so does its recording', async (_, link, source, oscillatorHz, rateHz) => {
    const sent = broadcast(link, 1.5)
    const top = plugIn({ ...sent, oscillatorHz, dopplerHz: 120e3 })
    const words = ['--source', source, '--lo', oscillatorHz, '--link', link, '--seconds', 1, '--record']
    const { out, ended } = receive(words, standInEnvironment(top))
    const { status, stderr } = await ended
    expect(status, stderr).toBe(0)

    const [{ signal, frames, signalSeconds }, live] = [reportIn(out), framesIn(out, sent)]
    const framesPerSecond = LINKS[link].symbolRateHz / LINKS[link].caduBytes / 8
    const mirrored = oscillatorHz > 7812e6
    expect(signalSeconds).toBeCloseTo(1, 2)
    expect(live.length).toBeGreaterThan(
      0.9 * framesPerSecond * (1 - (signal.droppedSamples + top.lostSamples()) / rateHz),
    )
    expect(frames.missing === 0 || signal.droppedSamples + top.lostSamples() > 0).toBe(true)
    expect(signal.mirrored).toBe(mirrored)
    expect(signal.carrierOffsetHz / 1e3).toBeCloseTo(mirrored ? -120 : 120, 0)

    const replayOut = await replay(recordingIn(out))
    const replayed = new Set(framesIn(replayOut, sent))
    expect(reportIn(replayOut).frontEnd.tunedHz).toBe(Math.abs(7812e6 - oscillatorHz))
    expect(live.filter((count) => !replayed.has(count))).toEqual([])
  })

  test('goes on in the same folder when the radio is plugged in again, with its frames on disk meanwhile', async () => {
    const sent = broadcast('jpss1', 30)
    const top = plugIn({ ...sent, oscillatorHz: 6600e6 })
    const { out, child, output, ended, frameBytes } = receive(HACKRF, standInEnvironment(top))
    await until(() => frameBytes() > 0)
    top.turn({ unplugged: true })
    await until(() => output.stderr.includes('is disconnected'))
    const before = framesIn(out, sent)
    top.turn({ unplugged: false })
    await until(() => output.stderr.includes('is back'))
    const resumedAt = frameBytes()
    await until(() => frameBytes() > resumedAt)
    child.kill('SIGINT')
    expect((await ended).status).toBe(0)

    const [{ signal, frames }, all] = [reportIn(out), framesIn(out, sent)]
    expect(all.slice(0, before.length)).toEqual(before)
    expect(frames.missing).toBe(all.at(-1) - all[0] + 1 - all.length)
    expect(frames.missing).toBeGreaterThan(400)
    expect(signal.droppedSamples / 20e6 / (frames.missing / 1831)).toBeCloseTo(1, 0.3)
  })

  test('from a radio that delivers half its samples has them counted, and a true time axis', async () => {
    const sent = broadcast('jpss1', 5)
    const top = plugIn({ ...sent, oscillatorHz: 6600e6, share: 0.5 })
    const { out, ended } = receive([...HACKRF, '--seconds', 4], standInEnvironment(top))
    const { stderr } = await ended
    const { signal, signalSeconds } = reportIn(out)
    expect(stderr).toMatch(/lost [\d.]+ s of the last/)
    expect(signal.droppedSamples / 20e6).toBeGreaterThan(1.6)
    expect(signalSeconds).toBeCloseTo(4, 1)
    expect(framesIn(out, sent).at(-1) / 1831).toBeLessThan(4.5)
  })

  test('that is killed leaves a recording that replays', async () => {
    const sent = broadcast('jpss1', 10)
    const { out, child, ended, frameBytes } = receive(
      [...HACKRF, '--record'],
      standInEnvironment(plugIn({ ...sent, oscillatorHz: 6600e6 })),
    )
    await until(() => frameBytes() > 0 && sizeOf(recordingIn(out).replace(/meta$/, 'data')) > 20e6)
    child.kill('SIGKILL')
    await ended
    expect(framesIn(await replay(recordingIn(out)), sent).length).toBeGreaterThan(500)
  })

  test('loses its recording first when the disk takes no more, and decodes on', async () => {
    const sent = broadcast('jpss1', 2)
    const [out, environment] = [join(scratch(), 'pass'), standInEnvironment(plugIn({ ...sent, oscillatorHz: 6600e6 }))]
    // No file may grow past 10 MB, which is a quarter second of samples.
    const words = [
      '--fsize=10000001',
      process.execPath,
      HRD,
      'receive',
      ...HACKRF,
      '--seconds',
      '1.5',
      '--record',
      '--until',
      'frames',
      '--out',
      out,
    ]
    const child = spawn('prlimit', words, {
      env: { ...process.env, ...environment, HRD_HOME: scratch() },
      stdio: 'ignore',
    })
    expect(await once(child, 'exit')).toEqual([0, null])
    expect(reportIn(out).notes.join()).toMatch(/Recording has stopped: .* Decoding goes on/)
    expect(sizeOf(recordingIn(out).replace(/meta$/, 'data'))).toBe(10e6)
    expect(framesIn(out, sent).at(-1)).toBeGreaterThan(framesIn(await replay(recordingIn(out)), sent).at(-1) + 500)
  })

  test.each([
    ['noise', {}, /./],
    ['a radio that sends nothing', { mute: true }, /no samples for 2 s/],
  ])('of %s ends with a report that says so', async (_, knobs, message) => {
    const { out, ended } = receive([...HACKRF, '--seconds', knobs.mute ? 3 : 0.5], standInEnvironment(plugIn(knobs)))
    expect(await ended).toMatchObject({ status: 3, stderr: expect.stringMatching(message) })
    expect(reportIn(out).outcome).toBe('no-signal')
  })

  test('switches the radio off even when the main thread crashes', async () => {
    const top = plugIn()
    const crash = encodeURIComponent("process.on('SIGUSR2', () => { throw new Error('crash') })")
    const { child, ended } = receive(HACKRF, {
      ...standInEnvironment(top),
      NODE_OPTIONS: `--import=data:text/javascript,${crash}`,
    })
    await until(() => top.log('submitBulk').length > 0)
    child.kill('SIGUSR2')
    expect((await ended).status).toBe(1)
    expect(top.log('control').findLast(({ bRequest }) => bRequest === 1).wValue).toBe(0)
  })

  test('without a radio is refused, and leaves no folder', async () => {
    const { out, ended } = receive(HACKRF, standInEnvironment(plugIn({ unplugged: true })))
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/No HackRF is plugged in/) })
    expect(existsSync(out)).toBe(false)
  })
})

describe('a stream on standard input', () => {
  test('of CADUs has them on disk while it is still open', async () => {
    const sent = broadcast('jpss1', 0.05)
    const bytes = readFileSync(sent.cadus)
    const { out, child, ended, frameBytes } = receive(['--source', 'stdin', '--format', 'cadu'])
    child.stdin.write(bytes)
    // The last frame is known to be whole only when another follows, or the stream ends.
    await until(() => frameBytes() >= bytes.length - 1024)
    child.stdin.end()
    expect((await ended).status).toBe(0)
    expect(readFileSync(join(out, 'frames.cadu')).equals(bytes)).toBe(true)
  })

  test('of samples, as fast as a pipe goes, loses nothing of what the demo recorded', async () => {
    const demo = receive(['--source', 'demo', '--seconds', 1, '--record'])
    await demo.ended
    const { out, child, ended } = receive(['--source', 'stdin', '--rate', '20M', '--threads', 1])
    child.stdin.end(readFileSync(recordingIn(demo.out).replace(/meta$/, 'data')))
    expect((await ended).status).toBe(0)
    expect(reportIn(out)).toMatchObject({ signalSeconds: 1, signal: { droppedSamples: 0 }, frames: { missing: 0 } })
    expect(reportIn(out).frames.good / reportIn(demo.out).frames.good).toBeCloseTo(1, 1)
  })
})
