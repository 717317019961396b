// The independent examples of other programs' files, decoded as a user would, and the share of input that is explained.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { expectRightPass, flagOf, foreignCases, inputOf, lacksForeign } from '../support/foreign'
import { hrd, HRD, scratch } from '../support/hrd'
import { caduNumber } from '../support/signal'
import { cut, joined } from './foreign-writers'
import { signal } from './signals'
import { AS, noise, readAll } from './support'
import { save } from './writers'

const isSkipped = lacksForeign()

describe.skipIf(isSkipped)('the reference example', () => {
  if (isSkipped) return void it('needs the reference')
  const folder = scratch()
  const cases = foreignCases(folder, 'recordings', 'spacecraft')
  const run = (words) =>
    execFileSync(process.execPath, [HRD, ...words], { cwd: folder, env: { HRD_HOME: scratch() }, stdio: 'pipe' })

  it.each(cases)('$name', ({ first, arguments: words, right }) => {
    if (first) run(first)
    run(words.with(1, inputOf(folder, words)))
    expectRightPass(join(folder, flagOf(words, '--out')), right)
  })

  it('an RDR opens after a user block, as RT-STPS writes one', async () => {
    run(['decode', 'plain.pds', '--out', 'for-block'])
    const path = join(folder, 'for-block/rdr', readdirSync(join(folder, 'for-block/rdr'))[0])
    const block = Buffer.alloc(2048).fill('<HDF_UserBlock>\n', 0, 1600)
    writeFileSync(join(folder, 'blocked.h5'), joined(block, readFileSync(path)))
    const { bytes } = await readAll(join(folder, 'blocked.h5'))
    expect(bytes.equals(readFileSync(join(folder, 'plain.pds')))).toBe(true)
  })
})

describe('the explained share', () => {
  async function decode(name, content, ...options) {
    const { status, stdout, stderr } = await hrd([
      'decode',
      save({ [name]: content }),
      '--out',
      scratch(),
      '--json',
      ...options,
    ])
    return { status, stderr, ...JSON.parse(stdout) }
  }
  const SAMPLES = ['--rate', '25M', '--until', 'frames']
  const cadus = Array.from({ length: 200 }, (_, n) => Buffer.from(caduNumber(n)))

  it('is low where unknown headers cut through a strong signal', async () => {
    const content = joined(cut(signal({ samples: 3e6 }), 40_000).map((part) => joined(Buffer.alloc(96, 7), part)))
    const { status, explained, summary, stderr } = await decode('a.cs8', content, ...SAMPLES)
    expect([status, explained.low, explained.share < 0.6]).toEqual([0, true, true])
    for (const text of [summary, stderr])
      expect(text).toMatch(/Only \d+% of the input became frames or fill.*not understood/)
  })

  it('is not low where the rest of the recording is noise', async () => {
    const { explained, notes } = await decode('a.cs8', signal({ samples: 5e6, noiseFirst: 0.6 }), ...SAMPLES)
    expect(explained).toEqual({ share: expect.closeTo(0.4, 1), low: false })
    expect(notes).toEqual([])
  })

  it('is low where unknown headers cut through frames', async () => {
    const content = joined(cut(joined(cadus), 1500).map((part) => joined(Buffer.alloc(30, 7), part)))
    const { explained, frames } = await decode('a.bin', content, '--until', 'frames')
    expect(explained).toEqual({ share: expect.closeTo((frames.good * 1024) / content.length, 1), low: true })
  })

  it('is whole for frames without parity', async () => {
    const { explained } = await decode(
      'a.cadu',
      joined(cadus.map((cadu) => cadu.subarray(0, 896))),
      '--until',
      'frames',
    )
    expect(explained).toEqual({ share: 1, low: false })
  })

  it('is low for packets that give way to other bytes', async () => {
    const packets = Array.from({ length: 100 }, (_, n) =>
      joined(Buffer.from([3, 0x20, 0xc0, n, 0, 193]), Buffer.alloc(194, 0xee)),
    )
    const { explained, summary } = await decode('a.pds', joined(packets, AS.cu8(noise(10_000))), '--until', 'packets')
    expect(explained).toEqual({ share: expect.closeTo(0.5, 1), low: true })
    expect(summary).toMatch(/Only \d+% of the input became packets/)
  })
})
