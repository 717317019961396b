import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

/** In a new clone Vitest starts with the largest files. These are small but slow, and would run last and alone. */
const SLOW_FOR_THEIR_SIZE = /(reference|soak|release-1\.0)\.test\.ts$/

/** These compile the C++ anew, with sanitizers or for arm64, which takes minutes. `npm run test:native` runs them. */
const NATIVE = ['tests/native/signal-check.test.ts', 'tests/native/viirs-fuzz.test.ts']

/** These need Wine and an installed package. `npm run test:windows` sees to both, and runs them. */
const WINDOWS = ['tests/windows/*.test.ts']

async function testsOf(mode: string): Promise<{ include: string[]; exclude?: string[] }> {
  if (mode === 'native') return { include: NATIVE }
  if (mode === 'windows') return { include: WINDOWS }
  if (mode === 'quick') return { include: (await import('./scripts/quick-tests.js')).quickTests() }
  return { include: ['tests/**/*.test.{ts,js}'], exclude: [...NATIVE, ...WINDOWS] }
}

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW_FOR_THEIR_SIZE.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig(async ({ mode }) => ({
  test: {
    ...(await testsOf(mode)),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
  },
}))
