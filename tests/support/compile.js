// Builds programs of C++ around the signal path, without Node. The kernel benchmark uses this too.
import { execFile } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { promisify } from 'node:util'

export const run = promisify(execFile)
export const NATIVE = resolve(import.meta.dirname, '../../src/native')
export const SANITIZERS = [
  '-Og',
  '-g1',
  '-fsanitize=address,undefined,float-cast-overflow',
  '-fno-sanitize-recover=all',
]

export const sourcesIn = (folder) =>
  readdirSync(join(NATIVE, folder))
    .filter((name) => name.endsWith('.cpp'))
    .map((name) => join(NATIVE, folder, name))

/** Returns the program's path. */
export async function compileSignalPath(main, folder, flags, compiler = 'c++') {
  // One unit compiles in a third of the time. Each instruction set needs its own.
  const [unit, program] = [join(folder, 'all.cpp'), join(folder, 'program')]
  const sources = [...['samples', 'equalize', 'demodulate', 'decode', 'transmit'].flatMap(sourcesIn), main]
  writeFileSync(unit, sources.map((path) => `#include "${path}"\n`).join(''))
  await run(compiler, [
    '-std=c++17',
    '-fno-math-errno',
    '-I',
    NATIVE,
    unit,
    ...sourcesIn('simd'),
    '-o',
    program,
    ...flags,
  ])
  return program
}
