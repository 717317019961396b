import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { decodeText, readText } from '../../src/main/system/text'
import { scratch } from '../support/hrd'

const TEXT = 'Tromsø – 69°\nline two\n'
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer)

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 with a mark and CR', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r')}`, 'utf16le')],
  ['UTF-16 without a mark, padded', Buffer.from(`${TEXT}\0\0`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-32', utf32(`\ufeff${TEXT}`)],
  [
    'Windows-1252 with a no-break space and Control-Z',
    Buffer.from('Troms\xf8 \x96\xa069\xb0\nline two\n\x1a', 'latin1'),
  ],
])('decodes %s', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT))

it('names a file that is missing, a folder or too large', async () => {
  const folder = scratch()
  const path = join(folder, 'a.txt')
  await expect(readText(path, 2048)).rejects.toMatchObject({ name: 'InputError', cause: { code: 'ENOENT' } })
  await expect(readText(folder, 2048)).rejects.toThrow('is a folder')
  writeFileSync(path, 'x'.repeat(2049))
  await expect(readText(path, 2048)).rejects.toThrow('a.txt is larger than 2 KiB')
  expect(await readText(path, 2049)).toHaveLength(2049)
})
