// The reference's examples of other programs' files, and the checks of their right results.
import { execFileSync, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect } from 'vitest'
import { packetLength } from '../../src/main/ccsds/packet'
import { lacks, lacksReference, sharedPath } from './needs'

export const lacksForeign = () =>
  lacksReference() || lacks('python3 with numpy', spawnSync('python3', ['-c', 'import numpy']).status === 0)

/** Writes the files of these groups, or of all, into the folder. */
export function foreignCases(folder, ...groups) {
  execFileSync('python3', [sharedPath('reference/foreign.py'), folder, ...groups])
  return JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))
}

export function flagOf(words, flag) {
  const split = words.flatMap((word) => word.split('='))
  return split.includes(flag) ? split[split.indexOf(flag) + 1] : undefined
}

/** The file that a case decodes, within the folder. */
export function inputOf(folder, [, pattern]) {
  const [within, ending] = pattern.split('*')
  return ending ? within + readdirSync(join(folder, within)).find((name) => name.endsWith(ending)) : pattern
}

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex')

function packetsIn(folder, spacecraftId) {
  const packets = []
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!new RegExp(`^P${spacecraftId}.*01\\.PDS$`).test(basename(path))) continue
    const bytes = readFileSync(join(folder, path))
    for (let at = 0; at < bytes.length;) packets.push(bytes.subarray(at, (at += packetLength(bytes, at))))
  }
  return packets.sort(Buffer.compare)
}

export function expectRightPass(pass, right, name = undefined) {
  const report = JSON.parse(readFileSync(join(pass, 'report.json'), 'utf8'))
  expect(report.explained.low, name).toBe(false)
  expect(report.explained.share, name).toBeGreaterThan(0.95)
  if (right.frames) expect(md5(readFileSync(join(pass, 'frames.cadu'))), name).toBe(right.frames.md5)
  for (const [id, digest] of Object.entries(right.packets ?? {}))
    expect(md5(Buffer.concat(packetsIn(pass, id))), name).toBe(digest.md5)
  for (const [sender, counts] of Object.entries(right.counts ?? {})) {
    const entries = [report, ...(report.otherSpacecraft ?? [])]
    expect(
      entries.find(({ spacecraft }) => spacecraft === sender),
      name,
    ).toMatchObject(counts)
  }
  const viirs = readdirSync(pass, { recursive: true }).flatMap((path) => /RVIRS_(\w+?)_/.exec(path)?.[1] ?? [])
  if (right.rdr) expect([...new Set(viirs)], name).toEqual(right.rdr)
}

/** Takes passes as the station lists them, or as `hrd passes --json` does. */
export function expectSamePasses(found, wanted, name) {
  const timeOf = (pass, time) => pass[`${time}Ms`] ?? Date.parse(pass[time])
  expect(wanted.length, name).toBeGreaterThan(0)
  expect(
    found.map((pass) => pass.noradId),
    name,
  ).toEqual(wanted.map((pass) => pass.noradId))
  for (const [at, pass] of found.entries()) {
    for (const time of ['aos', 'tca', 'los'])
      expect(Math.abs(timeOf(pass, time) - timeOf(wanted[at], time)), name).toBeLessThanOrEqual(500)
    expect(Math.abs(pass.maxElevationDeg - wanted[at].maxElevationDeg), name).toBeLessThanOrEqual(0.05)
  }
}
