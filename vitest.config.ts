import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

/** In a new clone Vitest starts with the largest files. These are small but slow, and would run last and alone. */
const SLOW_FOR_THEIR_SIZE = /(signal-check|viirs-fuzz|reference|soak)\.test\.ts$/

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW_FOR_THEIR_SIZE.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig(async ({ mode }) => ({
  test: {
    include: mode === 'quick' ? (await import('./scripts/quick-tests.js')).quickTests() : ['tests/**/*.test.{ts,js}'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
  },
}))
