import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { expandFiles } from '../../src/main/system/compression'
import { scratch } from '../support/hrd'
import { lacksTool } from '../support/needs'

const LIMIT = 2 ** 22
const text = Buffer.from(Array.from({ length: 40_000 }, (_, n) => (n * n) % 9973).join(' '))
const packed = (tool, input) => execFileSync(tool, ['-c', '-1'], { input })

function zipped(files, ...options) {
  const folder = scratch()
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  execFileSync('zip', ['-qr', ...options, 'all.zip', '.'], { cwd: folder })
  return readFileSync(join(folder, 'all.zip'))
}

const contents = async (bytes) => (await expandFiles('a', bytes, LIMIT)).map((file) => file.bytes.toString())

async function fuzz(whole, original) {
  const property = fc.asyncProperty(fc.nat(whole.length - 11), fc.nat(255), fc.boolean(), async (at, value, cut) => {
    const bytes = Buffer.from(whole).fill(value, at + 10, at + 11)
    const files = await contents(cut ? bytes.subarray(0, at + 10) : bytes).catch((error) => {
      expect(error.name).toBe('InputError')
      return []
    })
    expect(files.filter((file) => file !== original)).toEqual([])
  })
  await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 60) })
}

it.skipIf(lacksTool('zstd'))('a zstd window beyond the limit is named, and not called damage', async () => {
  const withWindow = (bits) => execFileSync('zstd', [`--long=${bits}`], { input: text })
  expect(await contents(withWindow(27))).toEqual([`${text}`])
  await expect(contents(withWindow(28))).rejects.toThrow(/Unpack it first: zstd -d --long=28/)
})

for (const tool of ['gzip', 'bzip2', 'zstd']) {
  describe.skipIf(lacksTool(tool))(tool, () => {
    it('expands streams that follow one another', async () => {
      expect(await contents(Buffer.concat([packed(tool, text), packed(tool, 'end')]))).toEqual([`${text}end`])
    })

    it('refuses one that is cut short, and one that expands beyond the limit', async () => {
      await expect(contents(packed(tool, text).subarray(0, -20))).rejects.toThrow(/cut short/)
      await expect(contents(packed(tool, Buffer.alloc(LIMIT + 1)))).rejects.toThrow(/over 4 MiB/)
    })

    it('never gives wrong bytes for damaged ones', () =>
      fuzz(packed(tool, text.subarray(0, 900)), text.toString('latin1', 0, 900)))
  })
}

describe.skipIf(lacksTool('zip'))('zip', () => {
  it.each([['-6'], ['-0'], ['-fd'], ['-fz'], ['-Zbzip2']])('made with %s gives its files alone', async (option) => {
    const zip = zipped({ 'in/a.txt': text, '__MACOSX/in/._a.txt': 'x', 'in/.DS_Store': 'x' }, option)
    const files = await expandFiles('a.zip', zip, LIMIT)
    expect(files.map(({ name, bytes }) => [name, bytes.equals(text)])).toEqual([['in/a.txt', true]])
  })

  it('with a password is refused', async () => {
    await expect(contents(zipped({ a: text }, '-Psecret'))).rejects.toThrow(/password/)
  })

  it('never gives wrong bytes for damaged ones', () =>
    fuzz(zipped({ a: text.subarray(0, 300) }), text.toString('latin1', 0, 300)))
})

it('takes three layers and no more, and leaves plain content alone', async () => {
  const thrice = gzipSync(gzipSync(gzipSync('text')))
  expect(await expandFiles('a.tle.gz', thrice, LIMIT)).toEqual([{ name: 'a.tle', bytes: Buffer.from('text') }])
  await expect(contents(gzipSync(thrice))).rejects.toThrow(/more than 3 nested layers/)
  expect(await contents(Buffer.from('BZh is text'))).toEqual(['BZh is text'])
})
