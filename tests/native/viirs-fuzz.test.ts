// FUZZ_SEED and FUZZ_ROUNDS make a longer run of it.
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { NATIVE, run, SANITIZERS, sourcesIn } from '../support/compile'
import { scratch } from '../support/hrd'
import { lacksSanitizers, SANITIZER_ENV } from '../support/sanitizers'

const { FUZZ_SEED = '1', FUZZ_ROUNDS = '2000' } = process.env

describe.skipIf(lacksSanitizers())('the VIIRS kernels', () => {
  it('take any input under AddressSanitizer and UBSan', { timeout: 3_600_000 }, async () => {
    const program = join(scratch(), 'fuzz')
    const sources = [join(import.meta.dirname, 'viirs-fuzz.cpp'), ...sourcesIn('viirs')]
    await run('c++', ['-std=c++17', ...SANITIZERS, '-I', NATIVE, ...sources, '-o', program])
    const output = await run(program, [FUZZ_SEED, FUZZ_ROUNDS], { env: SANITIZER_ENV })
    expect(output).toEqual({ stdout: `${FUZZ_ROUNDS} rounds\n`, stderr: '' })
  })
})
