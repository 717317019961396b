// Finds the files of a tar archive by stepping from header to header, without reading or unpacking their content.
import { Header } from 'tar/header'
import { Pax } from 'tar/pax'
import { readAt, slice, type ExtentList } from '../system/extents'
import { LIMITS, refuseOver } from './limits'

export interface TarMember {
  path: string
  extents: ExtentList
}

const BLOCK_BYTES = 512

function headerAt(archive: ExtentList, position: number): Header | null {
  try {
    const header = new Header(readAt(archive, position, BLOCK_BYTES))
    return header.cksumValid ? header : null
  } catch {
    return null
  }
}

/** The members before the end, or before the first damaged header. The last may be cut short. */
export function listTar(archive: ExtentList, name: string): TarMember[] {
  const members: TarMember[] = []
  let extended: { path?: string; size?: number } = {}
  let position = 0
  for (let count = 1, header = headerAt(archive, 0); header; count++, header = headerAt(archive, position)) {
    refuseOver(LIMITS.archiveMembers, count, name, 'files in it')
    const start = position + BLOCK_BYTES
    let bytes = header.size ?? 0
    if (header.type === 'ExtendedHeader' || header.type === 'NextFileHasLongPath') {
      refuseOver(LIMITS.archiveHeaderBytes, bytes, name, 'bytes in the header of one file')
      const text = readAt(archive, start, bytes).toString()
      extended = header.type === 'ExtendedHeader' ? Pax.parse(text) : { ...extended, path: text.split('\0')[0] }
    } else {
      if (Number.isSafeInteger(extended.size) && Number(extended.size) >= 0) bytes = Number(extended.size)
      const path = String(extended.path ?? header.path)
      if (['File', 'OldFile', 'ContiguousFile'].includes(header.type)) {
        members.push({ path, extents: slice(archive, start, bytes) })
      }
      extended = {}
    }
    position = start + Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES
  }
  return members
}
