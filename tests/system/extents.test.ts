import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { RangeReader, readAt } from '../../src/main/system/extents'
import { scratch } from '../support/hrd'

it.each([
  ['within', 2, 3, 'cde'],
  ['across the end of', 6, 5, 'gh'],
  ['beyond', 20, 2, ''],
])('reads a range %s a file and the same bytes in memory alike', (_, offset, bytes, expected) => {
  const [path, content] = [join(scratch(), 'letters'), Buffer.from('abcdefgh')]
  writeFileSync(path, content)
  const reader = new RangeReader()
  onTestFinished(() => reader.close())
  for (const place of [{ path }, { path: '', content }]) {
    expect(Buffer.from(reader.read({ ...place, offset, bytes })).toString()).toBe(expected)
    expect(readAt([{ ...place, offset, bytes }], 0, bytes).toString()).toBe(expected)
  }
})
