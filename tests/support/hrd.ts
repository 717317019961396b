import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { ROOT } from './needs'

export const HRD = join(ROOT, 'bin/hrd.js')

const folders = []
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A new empty folder, removed after the test file. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), 'hrd-test-')))
  return folders.at(-1)
}

/** Starts the built command with a station folder of its own. `ended` gives its status and output. */
export function startHrd(words, env = {}) {
  const child = spawn(process.execPath, [HRD, ...words.map(String)], {
    env: { ...process.env, HRD_HOME: scratch(), ...env },
  })
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (text) => (output.stdout += text))
  child.stderr.on('data', (text) => (output.stderr += text))
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })))
  return { child, output, ended }
}

export const hrd = (words, env = {}) => startHrd(words, env).ended
