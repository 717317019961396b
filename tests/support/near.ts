import { expect } from 'vitest'

/** Matches a number within this distance of the value. */
export const near = (value, within) =>
  expect.toSatisfy((found) => typeof found === 'number' && Math.abs(found - value) <= within, `${value} ± ${within}`)
