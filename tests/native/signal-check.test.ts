// FUZZ_SEED and FUZZ_ROUNDS make a longer run of it.
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { instructionSets } from '../../src/native/modem'
import { compileSignalPath, run, SANITIZERS } from '../support/compile'
import { scratch } from '../support/hrd'
import { lacksTool } from '../support/needs'
import { lacksSanitizers, SANITIZER_ENV } from '../support/sanitizers'

const MAIN = join(import.meta.dirname, 'signal-check.cpp')
const { FUZZ_SEED = '1', FUZZ_ROUNDS = '100' } = process.env
const success = (sets, rounds) => ({
  stdout: `${sets.map((set) => `${set}: 34 kernels agree, 3 frames\n`).join('')}${rounds} rounds\n`,
  stderr: '',
})

it.skipIf(lacksSanitizers())(
  'the kernels agree, and the signal path takes any input under AddressSanitizer and UBSan',
  { timeout: 3_600_000 },
  async () => {
    const program = await compileSignalPath(MAIN, scratch(), SANITIZERS)
    expect(await run(program, [FUZZ_SEED, FUZZ_ROUNDS], { env: SANITIZER_ENV })).toEqual(
      success(instructionSets(), FUZZ_ROUNDS),
    )
  },
)

const ARM = 'aarch64-linux-gnu-g++'

it.skipIf(lacksTool(ARM) || lacksTool('qemu-aarch64'))(
  'the NEON kernels agree with the portable ones',
  { timeout: 600_000 },
  async () => {
    const program = await compileSignalPath(MAIN, scratch(), ['-O2', '-static'], ARM)
    expect(await run('qemu-aarch64', [program, FUZZ_SEED, '0'])).toEqual(success(['portable', 'neon'], 0))
  },
)
