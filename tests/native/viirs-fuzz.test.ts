// FUZZ_SEED and FUZZ_ROUNDS make a longer run of it.
import { execFile, spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, it } from 'vitest'
import { scratch } from '../support/hrd'
import { lacks, ROOT } from '../support/needs'

const FLAGS = [
  '-std=c++17',
  '-O1',
  '-g1',
  '-fsanitize=address,undefined,float-cast-overflow',
  '-fno-sanitize-recover=all',
]
const { FUZZ_SEED = '1', FUZZ_ROUNDS = '2000' } = process.env
const run = promisify(execFile)

const probe = spawnSync('c++', [...FLAGS, '-xc++', '-', '-o', join(scratch(), 'probe')], { input: 'int main() {}' })

describe.skipIf(lacks('a C++ compiler with sanitizers', probe.status === 0))('the VIIRS kernels', () => {
  it('take any input under AddressSanitizer and UBSan', { timeout: 3_600_000 }, async () => {
    const [native, program] = [join(ROOT, 'src/native'), join(scratch(), 'fuzz')]
    const kernels = readdirSync(join(native, 'viirs')).filter((name) => name.endsWith('.cpp'))
    const sources = [join(import.meta.dirname, 'viirs_fuzz.cpp'), ...kernels.map((name) => join(native, 'viirs', name))]
    await run('c++', [...FLAGS, '-I', native, ...sources, '-o', program])
    // The leak checker needs ptrace, which containers often forbid; the kernels own no raw memory.
    const output = await run(program, [FUZZ_SEED, FUZZ_ROUNDS], { env: { ASAN_OPTIONS: 'detect_leaks=0' } })
    expect(output).toEqual({ stdout: `${FUZZ_ROUNDS} rounds\n`, stderr: '' })
  })
})
