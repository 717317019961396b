import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { BUNDLE_INPUTS } from '../../scripts/build-bundle.js'
import { filesUnder } from '../../scripts/files.js'
import { scratch } from '../support/hrd'
import { findTool, ROOT } from '../support/needs'

let packed

beforeAll(() => {
  const words = ['pack', '--dry-run', '--ignore-scripts', '--json']
  packed = JSON.parse(execFileSync('npm', words, { cwd: ROOT, stdio: 'pipe' }))[0].files.map(({ path }) => path)
})

/** The package as npm lays it out when it runs no scripts. */
function installed() {
  const folder = scratch()
  for (const path of packed) cpSync(join(ROOT, path), join(folder, path))
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'))
  return folder
}

const run = (folder, env) =>
  spawnSync(process.execPath, [join(folder, 'bin/hrd.js'), '--version'], { env, encoding: 'utf8' })

describe('the npm package', () => {
  it('holds the built station and all that builds it again, and no binary or test', () => {
    const sources = BUNDLE_INPUTS.filter((path) => path !== 'package-lock.json')
    const needed = filesUnder([...sources, 'binding.gyp', 'scripts', 'bin', 'out']).map((path) => relative(ROOT, path))
    expect(needed.filter((path) => !packed.includes(path))).toEqual([])
    expect(packed.filter((path) => /^(build|tests)\//.test(path))).toEqual([])
  })

  it('says what to install when its first run finds no compiler', () => {
    const [folder, tools] = [installed(), scratch()]
    symlinkSync(findTool('make'), join(tools, 'make'))
    const { status, stderr } = run(folder, { PATH: tools })
    expect(status).toBe(1)
    expect(stderr).toMatch(/need [gc]\+\+ and python3 to compile\. .*(apt install|xcode-select)/)
    expect(existsSync(join(folder, '.build-lock'))).toBe(false)
  })

  it('is not held up by the lock of a build that died', () => {
    const folder = installed()
    writeFileSync(join(folder, '.build-lock'), String(spawnSync(process.execPath, ['-e', '']).pid))
    expect(run(folder, { PATH: scratch() }).stderr).toMatch(/^Compiling the signal kernels/)
  })

  it('needs no tools once it is built', () => {
    const folder = installed()
    mkdirSync(join(folder, 'build/Release'), { recursive: true })
    for (const path of ['build/Release/hrd.node', 'build/.fingerprint']) cpSync(join(ROOT, path), join(folder, path))
    expect(run(folder, { PATH: scratch() })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
      stderr: '',
    })
  })
})
