// Electron's binary is not needed to check what goes around it: electron-builder packs the app about a stand-in.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { Arch, build, Platform } from 'electron-builder'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { scratch } from '../support/hrd'
import { lacks, ROOT } from '../support/needs'

/** The marker by which tools find the fuses in Electron's binary, the layout's version, and the number of fuses. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09'
/** Each the opposite of what we want, so that only the configuration can set it right. */
const FUSES_BEFORE = '101100011'

describe.skipIf(lacks('Linux', process.platform === 'linux'))('the packed desktop app', () => {
  let app, unpacked, env

  /** The configuration is checked against electron-builder's schema on the way. */
  beforeAll(async () => {
    const [electronDist, output] = [scratch(), scratch()]
    mkdirSync(join(electronDist, 'resources'))
    writeFileSync(join(electronDist, 'electron'), FUSE_HEADER + FUSES_BEFORE)
    const targets = Platform.LINUX.createTarget('dir', Arch[process.arch])
    await build({ projectDir: ROOT, targets, publish: 'never', config: { electronDist, directories: { output } } })
    app = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`)
    unpacked = join(app, 'resources/app.asar.unpacked')
    env = { ...process.env, HRD_HOME: scratch() }
  }, 600_000)

  const hrd = (...words) =>
    promisify(execFile)(process.execPath, [join(unpacked, 'out/main/cli.js'), ...words], { env })

  it('has its fuses set', async () => {
    const wire = await getCurrentFuseWire(join(app, 'hrd-station'))
    const on = Object.keys(FuseV1Options).filter((name) => String.fromCharCode(wire[FuseV1Options[name]]) === '1')
    expect(on).toEqual(['EnableEmbeddedAsarIntegrityValidation', 'OnlyLoadAppFromAsar'])
  })

  it('has the files that the window and the installers name', () => {
    const { main } = JSON.parse(readFileSync(join(unpacked, 'package.json'), 'utf8'))
    for (const path of [main, 'out/preload/index.cjs', 'resources/60-hrd-station.rules', '../app.asar']) {
      expect(existsSync(join(unpacked, path)), path).toBe(true)
    }
    const named = readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8').match(/resources\/[\w-]+\.\w+/g)
    expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([])
    const icon = readFileSync(join(ROOT, 'resources/icon.png'))
    expect([icon.readUInt32BE(16), icon.readUInt32BE(20)]).toEqual([1024, 1024])
  })

  it("has this system's addon and no other, and none of the sources", () => {
    expect(readdirSync(unpacked).sort()).toEqual(['node_modules', 'out', 'package.json', 'prebuilds', 'resources'])
    expect(readdirSync(join(unpacked, 'prebuilds'))).toEqual([`linux-${process.arch}`])
  })

  it('is not made for a processor that has no addon', async () => {
    const targets = Platform.LINUX.createTarget('dir', Arch.armv7l)
    const config = { electronDist: scratch(), directories: { output: scratch() } }
    await expect(build({ projectDir: ROOT, targets, publish: 'never', config })).rejects.toThrow(
      'There is no addon for linux-armv7l',
    )
  })

  it('decodes to products from its unpacked files alone', async () => {
    const [recording, out] = [join(scratch(), 'a.cs8'), join(scratch(), 'pass')]
    await hrd('simulate', recording, '--seconds', '0.3')
    const { stdout, stderr } = await hrd('decode', recording, '--out', out, '--json')
    expect(JSON.parse(stdout)).toMatchObject({ outcome: 'decoded', spacecraft: 'NOAA-20' })
    expect(stderr).not.toMatch(/Cannot find/)
    expect(existsSync(join(out, 'rdr'))).toBe(true)
  })

  it('can load every library that it depends on', async () => {
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
    const names = Object.keys(dependencies).filter(
      (name) => !['node-gyp', 'node-addon-api', 'node-api-headers', 'world-atlas'].includes(name),
    )
    const script = `for (const name of ${JSON.stringify(names)}) await import(name); console.log(import.meta.resolve('world-atlas/land-10m.json'))`
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
      cwd: unpacked,
    })
    expect(stdout).toContain(unpacked)
    expect(existsSync(new URL(stdout.trim()))).toBe(true)
  })

  it('serves the console', async () => {
    const server = spawn(process.execPath, [join(unpacked, 'out/main/cli.js'), 'serve', '--port', '0'], { env })
    onTestFinished(() => void server.kill('SIGKILL'))
    const url = String(await once(server.stdout, 'data')).trim()
    const page = await fetch(url)
    expect(await page.text()).toContain('<title>HRD Station')
  })
})
