import { execFileSync, spawnSync } from 'node:child_process'
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join, relative } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { BUNDLE_INPUTS } from '../../scripts/build-bundle.js'
import { filesUnder } from '../../scripts/files.js'
import { HOST, nativeSources, sourceFingerprint } from '../../scripts/prebuilt-addons.js'
import { ADDON_PATH } from '../../src/native/load'
import { scratch } from '../support/hrd'
import { findTool, lacks, ROOT } from '../support/needs'

let packed

beforeAll(() => {
  const words = ['pack', '--dry-run', '--ignore-scripts', '--json']
  packed = JSON.parse(execFileSync('npm', words, { cwd: ROOT, stdio: 'pipe' }))[0].files.map(({ path }) => path)
})

/** The package as npm lays it out when it runs no scripts, without the prebuilt addons that this clone may have. */
function installed() {
  const folder = scratch()
  for (const path of packed.filter((name) => !name.startsWith('prebuilds/')))
    cpSync(join(ROOT, path), join(folder, path))
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'))
  return folder
}

/** The addon that these tests run on stands in for a prebuilt one. */
function installedWithPrebuilt(target = HOST, bytes = readFileSync(ADDON_PATH)) {
  const folder = installed()
  mkdirSync(join(folder, 'prebuilds', target), { recursive: true })
  writeFileSync(join(folder, 'prebuilds', target, 'hrd.node'), bytes)
  writeFileSync(join(folder, 'prebuilds', target, '.fingerprint'), sourceFingerprint())
  return folder
}

function addCompiled(folder, bytes = readFileSync(ADDON_PATH), fingerprint = sourceFingerprint()) {
  mkdirSync(join(folder, 'build/Release'), { recursive: true })
  writeFileSync(join(folder, 'build/Release/hrd.node'), bytes)
  writeFileSync(join(folder, 'build/.fingerprint'), fingerprint)
}

/** Unless `env` says otherwise, the PATH is empty. */
const node = (folder, words, env) =>
  spawnSync(process.execPath, words, { cwd: folder, env: { PATH: scratch(), ...env }, encoding: 'utf8' })
const run = (folder, env) => node(folder, ['bin/hrd.js', '--version'], env)

/** A command that calls the addon. */
const simulate = (folder) =>
  node(folder, ['bin/hrd.js', 'simulate', 'a.cs8', '--seconds', '0.01'], { HRD_HOME: scratch() })

describe('the npm package', () => {
  it('holds the built station and all that builds it again, and no build folder or test', () => {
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
    expect(stderr).toMatch(/need [gc]\+\+ and python3 to compile\. .*(apt install|xcode-select).* zig /)
    expect(existsSync(join(folder, '.build-lock'))).toBe(false)
  })

  it('is not held up by the lock of a build that died', () => {
    const folder = installed()
    writeFileSync(join(folder, '.build-lock'), String(spawnSync(process.execPath, ['-e', '']).pid))
    expect(run(folder).stderr).toMatch(/^Compiling the signal kernels/m)
  })

  it('needs no tools once it is built', () => {
    const folder = installed()
    addCompiled(folder)
    expect(run(folder)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
      stderr: '',
    })
  })
})

describe('a prebuilt addon', () => {
  function expectCompiling(result, reason) {
    expect(result.stderr).toMatch(reason)
    expect(result.stderr).toMatch(/Compiling the signal kernels…\nThe signal kernels need .* to compile/)
    expect(result.status).toBe(1)
  }

  it('serves with no tools, and nothing is written to the package', () => {
    const folder = installedWithPrebuilt()
    const before = readdirSync(folder)
    expect(node(folder, ['scripts/prepare.js', 'addon'])).toMatchObject({ status: 0, stderr: '' })
    expect(run(folder)).toMatchObject({ status: 0, stderr: '' })
    expect(readdirSync(folder)).toEqual(before)
    expect(simulate(folder).status).toBe(0)
  })

  it('serves a checkout whose lines end in CRLF', () => {
    const folder = installedWithPrebuilt()
    for (const file of nativeSources()) {
      writeFileSync(join(folder, relative(ROOT, file)), readFileSync(file, 'utf8').replaceAll('\n', '\r\n'))
    }
    expect(run(folder)).toMatchObject({ status: 0, stderr: '' })
  })

  it('replaces an addon that was compiled from earlier sources', () => {
    const folder = installedWithPrebuilt()
    addCompiled(folder, 'no addon', 'earlier')
    expect(simulate(folder).status).toBe(1)
    expect(node(folder, ['scripts/prepare.js', 'addon']).status).toBe(0)
    expect(simulate(folder).status).toBe(0)
  })

  it('is refused once a source changes, though it served before', () => {
    const folder = installedWithPrebuilt()
    expect(run(folder).status).toBe(0)
    appendFileSync(join(folder, 'src/native/simd/kernels.h'), '// Changed.\n')
    expectCompiling(run(folder), /compiled from other sources/)
  })

  it('is refused if it is for another processor', () => {
    expectCompiling(run(installedWithPrebuilt(`${process.platform}-mips`)), `no prebuilt addon for ${HOST}`)
  })

  describe.skipIf(lacks('glibc', process.report.getReport().header.glibcVersionRuntime))('for glibc', () => {
    it('is refused if it needs a newer one', () => {
      const needsNewer = readFileSync(ADDON_PATH, 'latin1').replaceAll('GLIBC_2.', 'GLIBC_9.')
      const folder = installedWithPrebuilt(HOST, Buffer.from(needsNewer, 'latin1'))
      expectCompiling(run(folder), /does not load here .*GLIBC_9/)
    })

    it("is refused in a process that has musl's loader", () => {
      // Any library will do under that name.
      const loader = join(scratch(), 'ld-musl-x86_64.so.1')
      cpSync(ADDON_PATH, loader)
      const result = run(installedWithPrebuilt(), { LD_PRELOAD: loader })
      expectCompiling(result, /needs glibc, and this system has musl/)
      expect(result.stderr).toContain('apk add')
    })
  })

  it("is packed if it is current, beside this machine's own", () => {
    const folder = installedWithPrebuilt('other-current')
    cpSync(join(folder, 'prebuilds/other-current'), join(folder, 'prebuilds/other-stale'), { recursive: true })
    writeFileSync(join(folder, 'prebuilds/other-stale/.fingerprint'), 'earlier')
    addCompiled(folder, 'compiled here')
    expect(node(folder, ['scripts/gather-prebuilts.js']).stderr).toMatch(/^Removing prebuilds\/other-stale/)
    expect(readdirSync(join(folder, 'prebuilds')).sort()).toEqual([HOST, 'other-current'])
    expect(readFileSync(join(folder, 'prebuilds', HOST, 'hrd.node'), 'utf8')).toBe('compiled here')
  })
})
