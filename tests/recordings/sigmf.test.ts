import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { lacksShared, lacksTool, sharedPath } from '../support/needs'
import { AS, noise, readAll, refusal } from './support'
import { bytesOf, cut, save, sigmfMeta, tar } from './writers'

const values = noise(5000)
const samples = AS.cs16(values)
const pair = (meta, data = samples) => save({ 'pass.sigmf-meta': meta, 'pass.sigmf-data': data })
const unsigned16 = () => bytesOf(Uint16Array.from(values, (value) => value + 32768))
const doubles = () => bytesOf(Float64Array.from(values, (value) => value / 32768))

describe('SigMF', () => {
  it.each([
    ['ci8', AS.cs8(values), 'cs8'],
    ['cu8', AS.cu8(values), 'cu8'],
    ['ci16_le', samples, 'cs16'],
    ['ci16_be', AS.cs16(values).swap16(), 'cs16'],
    ['cu16_le', unsigned16(), 'cs16'],
    ['cu16_be', unsigned16().swap16(), 'cs16'],
    ['ci32_be', AS.cs32(values).swap32(), 'cs32'],
    ['cu32_le', bytesOf(Uint32Array.from(values, (value) => (value + 32768) * 65536)), 'cs32'],
    ['cf32_le', AS.cf32(values), 'cf32'],
    ['cf32_be', AS.cf32(values).swap32(), 'cf32'],
    ['cf64_le', doubles(), 'cf32'],
    ['cf64_be', doubles().swap64(), 'cf32'],
  ])('reads %s', async (datatype, data, format) => {
    const { stream, bytes } = await readAll(pair(sigmfMeta({ datatype }), data))
    expect(stream).toEqual({ format, sampleRateHz: 25e6 })
    expect(bytes.equals(AS[format](values))).toBe(true)
  })

  it.each([
    [{}, { simulated: false, inverted: null }],
    [
      { 'hrd:simulated': true, 'hrd:inverted': true },
      { simulated: true, inverted: true },
    ],
  ])("reads our own recorder's marks: %j", async (marks, facts) => {
    const meta = JSON.parse(sigmfMeta({}))
    expect(await readAll(pair(JSON.stringify({ ...meta, global: { ...meta.global, ...marks } })))).toMatchObject(facts)
  })

  it('opens by either file, whatever the case and the composition of accents', async () => {
    const meta = sigmfMeta({}, [{ sample_start: 0, frequency: 7812e6, datetime: '2026-03-05T13:04:09.5Z' }])
    const names = ['Passe d’été.SIGMF-META'.normalize('NFC'), 'passe d’été.sigmf-data'.normalize('NFD')]
    const folder = dirname(save({ [names[0]]: meta, [names[1]]: samples }))
    for (const name of names) {
      const { bytes, centreHz, startMs } = await readAll(join(folder, name))
      expect([bytes.equals(samples), centreHz, startMs]).toEqual([true, 7812e6, Date.UTC(2026, 2, 5, 13, 4, 9, 500)])
    }
  })

  const text = sigmfMeta({ author: 'Zoë' }, [{ sample_start: 0, datetime: '2026-03-05 13:04:09' }])
  it.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['a Windows code page and line ends', Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    ['a title, a footer and blank lines', `Pass of 5 March\n\n${text}\n\nEnd\n`],
    ['a rate in quotes', text.replace('25000000', '"25e6"')],
  ])('reads metadata with %s', async (_, meta) => {
    const { stream, startMs } = await readAll(pair(meta))
    expect([stream.sampleRateHz, startMs]).toEqual([25e6, Date.UTC(2026, 2, 5, 13, 4, 9)])
  })

  it('does not guess at a date like 05/03/2026', async () => {
    const { startMs, said } = await readAll(pair(sigmfMeta({}, [{ datetime: '05/03/2026 13:04:09' }])))
    expect(startMs).toBeNull()
    expect(said).toMatch(/"core:datetime" that is not of the form/)
  })

  const gapped = sigmfMeta({}, [
    { sample_start: 0, global_index: 70 },
    { sample_start: 1000, global_index: 1570 },
    { sample_start: 2000, frequency: 1e9 },
    { sample_start: 3000, global_index: 3590 },
  ])
  const placesOf = ({ chunks }) => chunks.map((chunk) => [chunk.firstSample, chunk.lostSamples, chunk.bytes.length / 4])

  it('turns skips of global_index into lost samples', async () => {
    const recording = await readAll(pair(gapped))
    expect(placesOf(recording)).toEqual([
      [0, 0, 1000],
      [1500, 500, 0],
      [1500, 0, 2000],
      [3520, 20, 0],
      [3520, 0, 2000],
    ])
    expect(recording.durationSeconds).toBe(5520 / 25e6)
  })

  it('keeps the time axis, and counts no loss, for gaps that a seek passes over', async () => {
    expect(placesOf(await readAll(pair(gapped), {}, 0.5))).toEqual([
      [3000, 0, 500],
      [3520, 20, 0],
      [3520, 0, 2000],
    ])
  })

  it('does not count a gap of years', async () => {
    const captures = [{ sample_start: 0 }, { sample_start: 10, global_index: 1e15 }]
    const { durationSeconds, said } = await readAll(pair(sigmfMeta({}, captures)))
    expect(durationSeconds).toBe(5000 / 25e6)
    expect(said).toMatch(/gaps are not counted/)
  })

  it("steps over a foreign file's headers and trailer", async () => {
    const [first, second] = cut(samples, 4000)
    const captures = [
      { sample_start: 0, header_bytes: 5 },
      { sample_start: 1000, header_bytes: 3 },
    ]
    const path = save({
      'a.sigmf-meta': sigmfMeta({ dataset: 'other.dat', trailing_bytes: 7 }, captures),
      'other.dat': Buffer.concat([Buffer.alloc(5), first, Buffer.alloc(3), second, Buffer.alloc(7)]),
    })
    expect((await readAll(path)).bytes.equals(samples)).toBe(true)
  })

  it('never follows a dataset out of its folder', async () => {
    const outside = save({ 'other.dat': samples })
    for (const dataset of [outside, `../${basename(dirname(outside))}/other.dat`]) {
      expect(await refusal(pair(sigmfMeta({ dataset })))).toMatch(/not beside it/)
    }
  })

  it('reads samples that have lost their metadata', async () => {
    expect((await readAll(save({ 'a.sigmf-data': samples }), { sampleRateHz: 25e6 })).stream.format).toBe('cs16')
  })

  it.each([
    ['half a file', sigmfMeta().slice(0, 60), /not valid JSON/],
    ['deep nesting', `{"global":${'['.repeat(1e5)}${']'.repeat(1e5)}}`, /no "core:datatype"/],
    ['an unknown datatype', sigmfMeta({ datatype: 'ci12_le' }), /unknown datatype "ci12_le"/],
    ['two channels', sigmfMeta({ num_channels: 2 }), /2 channels/],
    ['metadata only', sigmfMeta({ metadata_only: true }), /metadata only/],
    [
      'a position like 1.000,5',
      sigmfMeta({}, [{ sample_start: '1.000,5' }]),
      /"core:sample_start" that is not a whole/,
    ],
    ['too many captures', sigmfMeta({}, Array(200_001).fill({})), /more than 200,000 captures/],
    ['too much metadata', Buffer.alloc(2 ** 25 + 1, ' '), /more than 33,554,432 bytes/],
  ])('refuses %s', async (_, meta, message) => {
    expect(await refusal(pair(meta))).toMatch(message)
  })
})

describe('SigMF archives', () => {
  const members = {
    'deep/er/a.sigmf-data': samples,
    'deep/er/._a.sigmf-meta': 'x',
    'deep/er/a.sigmf-meta': sigmfMeta(),
  }

  it.each([false, true])('are read in place (pax: %s)', async (pax) => {
    expect((await readAll(save({ 'a.sigmf': tar(members, { pax }) }))).bytes.equals(samples)).toBe(true)
  })

  it.skipIf(lacksTool('tar')).each(['gnu', 'pax'])(
    "are read from the system's tar in its %s format",
    async (format) => {
      const name = 'long name '.repeat(15)
      const cwd = dirname(save({ [`${name}.sigmf-meta`]: sigmfMeta(), [`${name}.sigmf-data`]: samples }))
      const archive = spawnSync('tar', [`--format=${format}`, '-cf', '-', '.'], { cwd }).stdout
      expect((await readAll(save({ 'a.sigmf': archive }))).bytes.equals(samples)).toBe(true)
    },
  )

  it('give what is there when cut short, and tell of further recordings', async () => {
    const archive = tar({ 'a.sigmf-meta': sigmfMeta(), 'b.sigmf-meta': sigmfMeta(), 'a.sigmf-data': samples })
    const { bytes, said } = await readAll(save({ 'a.sigmf': archive.subarray(0, 5 * 512 + 8002) }))
    expect(bytes.equals(samples.subarray(0, 8000))).toBe(true)
    expect(said).toMatch(/holds 2 recordings/)
  })

  it.each([
    ['no metadata', { 'a.txt': 'a' }, /no .sigmf-meta/],
    ['no samples', { 'a.sigmf-meta': sigmfMeta() }, /not its samples/],
    [
      'too many files',
      Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [at, ''])),
      /more than 10,000 files/,
    ],
  ])('are refused with %s', async (_, files, message) => {
    expect(await refusal(save({ 'a.sigmf': tar(files) }))).toMatch(message)
  })
})

describe.skipIf(lacksShared())('real SigMF metadata', () => {
  const real = (name) => readFileSync(sharedPath('data/recordings', `${name}.sigmf-meta`))

  it("reads SDRangel's, which lacks sample_start", async () => {
    const path = pair(real('763450KHz_7680KSPS_low_gain'), AS.cs32(values))
    expect(await refusal(path)).toMatch(/at 7.68 Msps/)
    expect(await readAll(path, { sampleRateHz: 25e6 })).toMatchObject({
      stream: { format: 'cs32' },
      centreHz: 763.45e6,
      startMs: 1685097194534,
    })
  })

  it('refuses a recording that is not I/Q', async () => {
    expect(await refusal(pair(real('sigmf_logo')))).toMatch(/real samples \(ri16_le\), not I\/Q/)
  })
})
