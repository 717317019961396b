// The independent examples of other programs' files, decoded as a user would, and the share of input that is explained.
import { execFileSync, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { packetLength } from '../../src/main/ccsds/packet'
import { isRecording } from '../../src/renderer/shell/dropped'
import { hrd, HRD, scratch } from '../support/hrd'
import { lacks, lacksReference, sharedPath } from '../support/needs'
import { caduNumber } from '../support/signal'
import { cut, joined } from './foreign-writers'
import { signal } from './signals'
import { AS, noise, readAll } from './support'
import { save } from './writers'

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex')

function packetsIn(folder, spacecraftId) {
  const packets = []
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!new RegExp(`^P${spacecraftId}.*01\\.PDS$`).test(basename(path))) continue
    const bytes = readFileSync(join(folder, path))
    for (let at = 0; at < bytes.length;) packets.push(bytes.subarray(at, (at += packetLength(bytes, at))))
  }
  return packets.sort(Buffer.compare)
}

const isSkipped =
  lacksReference() || lacks('python3 with numpy', spawnSync('python3', ['-c', 'import numpy']).status === 0)

describe.skipIf(isSkipped)('the reference example', () => {
  if (isSkipped) return void it('needs the reference')
  const folder = scratch()
  execFileSync('python3', [sharedPath('reference/foreign.py'), folder, 'recordings', 'spacecraft'])
  const run = (words) =>
    execFileSync(process.execPath, [HRD, ...words], { cwd: folder, env: { HRD_HOME: scratch() }, stdio: 'pipe' })

  it.each(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')))(
    '$name',
    async ({ first, arguments: words, right }) => {
      if (first) run(first)
      const [, pattern, , out] = words
      const [within, ending] = pattern.split('*')
      const input = ending ? within + readdirSync(join(folder, within)).find((name) => name.endsWith(ending)) : pattern
      run(words.with(1, input))
      const pass = join(folder, out)
      const report = JSON.parse(readFileSync(join(pass, 'report.json'), 'utf8'))

      expect(report.explained.low).toBe(false)
      expect(report.explained.share).toBeGreaterThan(0.95)
      expect(await isRecording(new File([readFileSync(join(folder, input))], basename(input)))).toBe(true)
      if (right.frames) expect(md5(readFileSync(join(pass, 'frames.cadu')))).toBe(right.frames.md5)
      for (const [id, digest] of Object.entries(right.packets ?? {}))
        expect(md5(joined(packetsIn(pass, id)))).toBe(digest.md5)
      for (const [name, counts] of Object.entries(right.counts ?? {})) {
        expect([report, ...(report.otherSpacecraft ?? [])].find(({ spacecraft }) => spacecraft === name)).toMatchObject(
          counts,
        )
      }
      const viirs = readdirSync(pass, { recursive: true }).flatMap((path) => /RVIRS_(\w+?)_/.exec(path)?.[1] ?? [])
      if (right.rdr) expect([...new Set(viirs)]).toEqual(right.rdr)
    },
  )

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
