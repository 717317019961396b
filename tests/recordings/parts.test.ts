import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { AS, noise, readAll } from './support'
import { cut, save, sigmfMeta, wav, xmlAuxi } from './writers'

const samples = AS.cs16(noise(9000))
const request = { sampleRateHz: 25e6 }
const named = (names, contents) => Object.fromEntries(names.map((name, at) => [name, contents[at]]))
const thirds = cut(samples, 8000, 24_000)

describe('numbered parts', () => {
  it.each([
    'pass_000.cs16 pass_001.cs16 pass_002.cs16',
    'pass.cs16.001 pass.cs16.002 pass.cs16.003',
    'pass.part1.cs16 Pass.Part2.CS16 pass.part3.cs16',
    'pass-01.cs16 pass-02.cs16 pass-03.cs16',
  ])('are joined from any of them, even in mid-sample: %s', async (list) => {
    const names = list.split(' ')
    const folder = dirname(save(named(names, cut(samples, 8001, 24_002))))
    for (const name of names) {
      const { bytes, said } = await readAll(join(folder, name), request)
      expect(bytes.equals(samples)).toBe(true)
      expect(said).toMatch(/Joining 3 parts/)
    }
  })

  it('go in the order of their numbers, and are known by their equal sizes when the names do not tell', async () => {
    const pieces = cut(samples, ...Array.from({ length: 10 }, (_, at) => 3400 * (at + 1)))
    const path = save(
      named(
        pieces.map((_, at) => `a_${at + 1}.cs16`),
        pieces,
      ),
    )
    expect((await readAll(path, request)).bytes.equals(samples)).toBe(true)
  })

  it.each([
    ['each with a header', thirds.map((piece) => wav(piece))],
    ['cut from one file', cut(wav(samples), 30, 20_001)],
  ])('of WAV are joined: %s', async (_, contents) => {
    const path = save(named(['a 000.wav', 'a 001.wav', 'a 002.wav'], contents))
    expect((await readAll(path)).bytes.equals(samples)).toBe(true)
  })

  it('of SigMF are joined', async () => {
    const files = thirds.flatMap((piece, at) => [
      [`a_00${at}.sigmf-meta`, sigmfMeta()],
      [`a_00${at}.sigmf-data`, piece],
    ])
    expect((await readAll(save(Object.fromEntries(files)))).bytes.equals(samples)).toBe(true)
  })

  it('of SDR Console are joined by the links in their headers', async () => {
    const names = ['130409.012', '130452.100', '130535.188'].map((time) => `05-Mar-2026 ${time} 1212.000MHz.wav`)
    const parts = thirds.map((piece, at) => wav(piece, { before: [xmlAuxi({ PreviousFile: names[at - 1] ?? '' })] }))
    const folder = dirname(save({ ...named(names, parts), 'other.wav': wav(samples), 'broken.wav': 'RIFF' }))
    expect((await readAll(join(folder, names[1]))).bytes.equals(samples)).toBe(true)
  })

  it('that link in a circle are each read once', async () => {
    const part = (piece, PreviousFile) => wav(piece, { before: [xmlAuxi({ PreviousFile })] })
    const path = save({ 'a.wav': part(thirds[0], 'b.wav'), 'b.wav': part(thirds[1], 'a.wav') })
    expect((await readAll(path)).bytes.length).toBe(24_000)
  })

  it('go on past one that is missing, damaged or different, and say so', async () => {
    const contents = [wav(thirds[0]), wav(thirds[1]), wav(samples, { rate: 40e6 }), wav(thirds[2]), '']
    const { bytes, said } = await readAll(
      save(
        named(
          [1, 3, 4, 5, 6].map((at) => `a_00${at}.wav`),
          contents,
        ),
      ),
    )
    expect(bytes.equals(samples)).toBe(true)
    expect(said).toMatch(/before a_003.wav is missing[^]*a_004.wav differs[^]*a_006.wav is empty/)
  })

  it('are left apart when asked', async () => {
    const path = save(named(['a_001.cs16', 'a_002.cs16'], thirds))
    expect((await readAll(path, { ...request, joinParts: false })).bytes.equals(thirds[0])).toBe(true)
  })

  it.each([
    'pass1.cs16 pass2.cs16',
    'noaa-20.cs16 noaa-21.cs16',
    '2026-03-01.cs16 2026-03-02.cs16',
    'orbit_0417.cs16 orbit_0418.cs16',
    'a_001.cs16 a_002.cs8',
  ])('are not mistaken in %s', async (list) => {
    expect((await readAll(save(named(list.split(' '), thirds)), request)).bytes.equals(thirds[0])).toBe(true)
  })
})
