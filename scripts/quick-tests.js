// Chooses the files of `npm run test:quick` by what they import, so that a new test needs no entry in any list.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import ts from 'typescript'
import { filesUnder, ROOT } from './files.js'

const TESTS = join(ROOT, 'tests')

/** A test is slow if it imports one of these files, itself or through its helpers. */
const SLOW_FILES = [
  'tests/support/browser.js', // drives Chromium
  'tests/support/compile.js', // compiles C++
  'tests/sources/stand-ins/index.js', // compiles the stand-in radios
  'tests/support/signal.ts', // modulates and demodulates signals
  'tests/support/station.ts', // runs a whole station
  'tests/support/viirs.ts', // simulates whole VIIRS scans
].map((path) => join(ROOT, path))

/** Or if it imports one of these helpers, which run the `hrd` command or simulate seconds of a spacecraft's data. */
const SLOW_HELPERS = /import \{[^}]*\b(hrd|startHrd|HRD|simulatedFrames)\b[^}]*\} from/

/** Or if it starts other programs itself. */
const STARTS_PROGRAMS = /from 'node:child_process'/

/** The files under tests/ that this file imports. */
function helpersOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => resolve(dirname(file), fileName))
    .flatMap((path) => ['', '.ts', '.js', `${sep}index.ts`, `${sep}index.js`].map((ending) => path + ending))
    .filter((path) => path.startsWith(TESTS + sep) && /\.[jt]s$/.test(path) && existsSync(path))
}

function isQuick(test) {
  if (STARTS_PROGRAMS.test(readFileSync(test, 'utf8'))) return false
  // A Set's loop also visits what is added during it, so this follows imports to any depth.
  const files = new Set([test])
  for (const file of files) {
    if (SLOW_FILES.includes(file) || SLOW_HELPERS.test(readFileSync(file, 'utf8'))) return false
    helpersOf(file).forEach((helper) => files.add(helper))
  }
  return true
}

/** Paths from the project's root, with forward slashes as Vitest takes them. */
export function quickTests() {
  const moved = SLOW_FILES.find((file) => !existsSync(file))
  if (moved) throw new Error(`${relative(ROOT, moved)} is gone. Bring SLOW_FILES in scripts/quick-tests.js up to date.`)
  return filesUnder(['tests'])
    .filter((file) => /\.test\.[jt]s$/.test(file) && isQuick(file))
    .map((file) => relative(ROOT, file).replaceAll(sep, '/'))
}
