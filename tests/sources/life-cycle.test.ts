import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { listDevices } from '../../src/main/sources/devices'
import { startRecording } from '../../src/main/sources/recorder'
import { createRing, RingReader } from '../../src/main/system/ring'
import { scratch } from '../support/hrd'
import { listen, open, plugIn, until } from './listen'
import { lacksStandIns, loadStandIns } from './load-stand-ins'

/** HRD_CYCLES=200 gives the long run. */
const CYCLES = Number(process.env.HRD_CYCLES ?? 6)

const held = () => ({ threads: readdirSync('/proc/self/task').length, handles: readdirSync('/proc/self/fd').length })

function fifo() {
  const path = join(scratch(), 'pipe')
  execFileSync('mkfifo', [path])
  return path
}

describe.skipIf(lacksStandIns())('a source', () => {
  beforeAll(loadStandIns)

  test.each([
    ['hackrf', () => 'hackrf'],
    ['soapy', () => 'soapy:'],
    ['a FIFO', fifo],
  ])(
    'leaks no thread or handle, whenever it is stopped: %s',
    async (_, name) => {
      const top = plugIn()
      const [radio, folder] = [{ source: name(), sampleRateHz: 20e6 }, scratch()]
      const cycle = async (round) => {
        const opened = await open(radio)
        const recording = round % 3 === 2 ? startRecording(opened.source, join(folder, `${round}`), () => {}, 0) : null
        const heard = round % 3 === 0 ? null : listen(opened, { slots: 8 })
        if (recording) await until(() => opened.status)
        await Promise.all([opened.source.stop(), opened.source.stop(), opened.source.finished, heard?.ended])
        if (recording) expect((await recording.finished).failure).toBeNull()
      }
      await cycle(-1 + 3 * CYCLES)
      const before = held()
      for (let round = 0; round < CYCLES; round++) await cycle(round)
      await expect.poll(held, { timeout: 10_000 }).toEqual(before)
      expect(top.log('close')).toHaveLength(top.log('open').length)
    },
    CYCLES * 20_000,
  )

  test('whose worker throws rejects, ends its rings and lets go of the radio', async () => {
    const top = plugIn()
    const { source } = await open({ source: 'hackrf' })
    const ring = createRing(source.info.stream, 4, 1024)
    const recording = startRecording(source, join(scratch(), 'samples'), () => {}, 0)
    source.start(ring)
    source.tee({ ...ring, stream: null })
    await expect(source.finished).rejects.toThrow(TypeError)
    await recording.finished
    expect(new RingReader(ring).closed).toBe(true)
    expect(top.log('control').findLast(({ bRequest }) => bRequest === 1).wValue).toBe(0)
    await expect(source.autoGain()).rejects.toThrow('The source has stopped.')
    expect((await listDevices()).devices[0].problem).toBeNull()
  })
})
