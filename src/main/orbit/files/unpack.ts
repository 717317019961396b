// Expands an orbit file or a horizon profile that came in gzip, bzip2, zstd or zip.
import { expandedName, expandFiles } from '../../system/compression'
import { InputError } from '../../system/errors'
import { checkSize } from '../../system/text'

export interface Unpacked {
  /** What to call it in a message. */
  label: string
  /** Its own name, which in a zip is its path there. */
  path: string
  bytes: Uint8Array
}

/** Workbooks of Excel and LibreOffice are zips with one of these. */
const WORKBOOK_PARTS = ['xl/workbook.xml', 'content.xml']

/** The limit holds for the content both before and after. Content that is not compressed is its own one file. */
export async function unpack(name: string, content: Uint8Array, limitBytes: number): Promise<Unpacked[]> {
  checkSize(name, content.length, limitBytes)
  const files = await expandFiles(name, content, limitBytes)
  if (files.some((file) => WORKBOOK_PARTS.includes(file.name))) {
    throw new InputError(`${name} is a workbook or another office document. Save it as CSV or as text.`)
  }
  return files.map(({ name: path, bytes }) => {
    const isWhole = path === name || path === expandedName(name)
    return { label: isWhole ? name : `${path} in ${name}`, path, bytes }
  })
}
