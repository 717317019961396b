import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { SANITIZERS } from './compile'
import { scratch } from './hrd'
import { lacks } from './needs'

/** The leak checker needs ptrace, which containers often forbid; the kernels own no raw memory. */
export const SANITIZER_ENV = { ASAN_OPTIONS: 'detect_leaks=0' }

export function lacksSanitizers() {
  const probe = spawnSync('c++', [...SANITIZERS, '-xc++', '-', '-o', join(scratch(), 'probe')], {
    input: 'int main() {}',
  })
  return lacks('a C++ compiler with sanitizers', probe.status === 0)
}
