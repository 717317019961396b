// A benchmark's command line.
import { parseArgs } from 'node:util'

/**
 * Each default gives its flag's type: a number, `false` for a switch, or a text. `Number` and `String` stand for a flag
 * without a default. Numbers must be above zero. A wrong call ends the process with status 2.
 */
export function readFlags(defaults) {
  const options = Object.fromEntries(
    Object.entries(defaults).map(([name, usual]) => [name, { type: usual === false ? 'boolean' : 'string' }]),
  )
  const valueOf = (name, usual, given) => {
    if (given === undefined) return typeof usual === 'function' ? undefined : usual
    if (usual !== Number && typeof usual !== 'number') return given
    if (!(Number(given) > 0)) throw new Error(`--${name} takes a number above zero, not "${given}".`)
    return Number(given)
  }
  try {
    const { values } = parseArgs({ options })
    return Object.fromEntries(
      Object.entries(defaults).map(([name, usual]) => [name, valueOf(name, usual, values[name])]),
    )
  } catch (error) {
    refuse(error.message)
  }
}

export function refuse(message) {
  console.error(message)
  process.exit(2)
}

/** Says why the benchmark fails, and lets it run on. */
export function fail(message) {
  console.error(`FAILED: ${message}`)
  process.exitCode = 1
}
