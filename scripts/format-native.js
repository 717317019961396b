// Runs clang-format over all C and C++ code. With --check it changes nothing and fails on a difference.
import { spawnSync } from 'node:child_process'
import { filesUnder } from './files.js'

const files = filesUnder(['src', 'tests', 'bench']).filter((path) => /\.(c|cpp|h)$/.test(path))
const mode = process.argv.includes('--check') ? ['--dry-run', '-Werror'] : ['-i']
const { status, error } = spawnSync('clang-format', [...mode, ...files], { stdio: 'inherit' })
if (error) console.error('clang-format is not installed. On Debian or Ubuntu: apt install clang-format')
process.exit(status ?? 1)
