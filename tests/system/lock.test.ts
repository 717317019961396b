import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startTicksOf } from '../../src/main/system/lock-claim.js'
import { lockHolder, tryLock } from '../../src/main/system/lock.js'
import { scratch } from '../support/hrd'

function contender(system) {
  const child = spawn(process.execPath, [join(import.meta.dirname, 'lock-contender.js'), system], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  const ask = async (line) => {
    child.stdin.write(`${line}\n`)
    return (await answers.next()).value
  }
  return {
    pid: child.pid,
    lock: (folder) => ask(`lock ${join(folder, 'lock')}`),
    unlock: () => ask('unlock'),
    crash: () => child.kill('SIGKILL') && once(child, 'close'),
  }
}

async function folderOfCrashed(system) {
  const [folder, crashed] = [scratch(), contender(system)]
  expect(await crashed.lock(folder)).toBe('mine')
  await crashed.crash()
  return { folder, pid: crashed.pid }
}

describe.each(process.platform === 'linux' ? ['this system', 'macOS'] : ['this system'])('on %s', (system) => {
  test('of four processes that find a stale lock at once, exactly one takes it, and the others name that one', async () => {
    const stale = await folderOfCrashed(system)
    const rivals = Array.from({ length: 4 }, () => contender(system))
    for (let round = 0; round < 60; round++) {
      const folder = scratch()
      cpSync(stale.folder, folder, { recursive: true })
      const answers = await Promise.all(rivals.map((rival) => rival.lock(folder)))
      const winner = rivals[answers.indexOf('mine')]
      expect(answers).toEqual(rivals.map((rival) => (rival === winner ? 'mine' : String(winner?.pid))))
      await winner.unlock()
      expect(readdirSync(folder)).toEqual([])
    }
  })

  test('the lock of a crashed process is taken although a live one has its id now', async () => {
    const { folder, pid } = await folderOfCrashed(system)
    const claim = readdirSync(folder).find((name) => name !== 'lock')
    const reused = claim.replace(`.${pid}-`, `.${process.pid}-`)
    renameSync(join(folder, claim), join(folder, reused))
    const holder = JSON.parse(readFileSync(join(folder, 'lock'), 'utf8'))
    writeFileSync(join(folder, 'lock'), JSON.stringify({ ...holder, pid: process.pid, claim: reused }))
    expect(await contender(system).lock(folder)).toBe('mine')
    expect(readdirSync(folder)).not.toContain(reused)
  })
})

test('a process is refused a lock that it has, and a second unlock does not free the next holder', () => {
  const path = join(scratch(), 'lock')
  const first = tryLock(path)
  expect(tryLock(path)).toEqual({ heldBy: process.pid })
  first.unlock()
  const second = tryLock(path)
  first.unlock()
  expect(lockHolder(path)).toBe(process.pid)
  second.unlock()
})

describe('release 1.0', () => {
  const bootSeconds = Math.round(Date.now() / 1000 - uptime())

  test.each([
    ['station', (pid) => ({ formatVersion: 1, pid, startTicks: startTicksOf(pid), bootSeconds })],
    ['station without /proc', (pid) => ({ formatVersion: 1, pid, startTicks: null, bootSeconds })],
    ['build', (pid) => pid],
  ])('keeps the lock of its %s for as long as it runs', async (_, contentFor) => {
    const [path, old] = [join(scratch(), 'lock'), contender('this system')]
    writeFileSync(path, JSON.stringify(contentFor(old.pid)))
    expect(tryLock(path)).toEqual({ heldBy: old.pid })
    await old.crash()
    tryLock(path).unlock()
  })

  test('finds in our lock file the fields by which it knows a live holder', () => {
    const path = join(scratch(), 'lock')
    const { unlock } = tryLock(path)
    const holder = JSON.parse(readFileSync(path, 'utf8'))
    unlock()
    expect(holder).toMatchObject({ pid: process.pid, startTicks: startTicksOf(process.pid) })
    expect(Math.abs(holder.bootSeconds - bootSeconds)).toBeLessThan(120)
  })
})

test.each(['', '{"pid":', 'null', '0', '{"pid":1,"claim":"../elsewhere"}'])('a lock file of %j is stale', (content) => {
  const path = join(scratch(), 'lock')
  writeFileSync(path, content)
  const attempt = tryLock(path)
  expect(lockHolder(path)).toBe(process.pid)
  attempt.unlock()
})
