// Opens the recording inside a compressed file or a zip.
import { posix } from 'node:path'
import { loadExpand } from '../../system/compression'
import { MAX_NESTING, nestedTooDeep } from '../../system/compression-stream'
import type { ZipMember } from '../../system/compression-zip'
import { InputError, isInputError } from '../../system/errors'
import type { Container } from '../container'
import { foldName } from '../siblings'
import { expanding, refuseBomb, spool } from './compressed'
import { inside, type Content } from './content'
import { through, type Layered } from './layers'

type Unwrap = (content: Content) => Promise<Container>

const MOST_MEMBERS_TRIED = 8
/** Files that come with a recording, and are none themselves. */
const COMPANION = /\.(txt|md|log|json|jsonl|xml|html?|pdf|png|jpe?g|tiff?|hdr|sigmf-meta|tle)$/i

export function openExpanded(outer: Content, bytes: Layered, name: string, unwrap: Unwrap): Promise<Container> {
  if (outer.nesting === MAX_NESTING) throw nestedTooDeep(outer.name)
  refuseBomb(bytes)
  return unwrap({ ...inside(outer, bytes), name, nesting: outer.nesting + 1 })
}

/** Opens the largest file that is a recording. */
export async function openZip(content: Content, unwrap: Unwrap): Promise<Container> {
  const { bytes, name } = content
  const notes: string[] = []
  const { listZip } = await import('../../system/compression-zip')
  const members = await listZip(bytes.expand ? spool(bytes, name, notes) : bytes.extents, name, loadExpand)
  members.sort((a, b) => Number(COMPANION.test(a.path)) - Number(COMPANION.test(b.path)) || b.bytes - a.bytes)
  const open = async (member: ZipMember): Promise<Layered> => {
    const { extents, expand } = await member.open()
    return through({ extents }, expanding(expand, `${posix.basename(member.path)} in ${name}`))
  }
  const refusals: unknown[] = []
  // Trials at every level would multiply, which is what a nested bomb is made for.
  for (const member of members.slice(0, content.nesting === 0 ? MOST_MEMBERS_TRIED : 1)) {
    const beside = async (other: string): Promise<Layered | null> => {
      const found = members.find(
        ({ path }) => foldName(path) === foldName(posix.join(posix.dirname(member.path), other)),
      )
      return found ? open(found) : null
    }
    try {
      const inner = await openExpanded({ ...content, beside }, await open(member), posix.basename(member.path), unwrap)
      const others = members.filter(
        (other) =>
          other.bytes <= member.bytes &&
          other !== member &&
          !COMPANION.test(other.path) &&
          other.bytes > Math.max(member.bytes / 100, 8192),
      )
      if (others.length === 0) return { ...inner, notes: [...notes, ...inner.notes] }
      const list = others
        .slice(0, 3)
        .map(({ path }) => path)
        .join(', ')
      const readShare = member.bytes / others.reduce((sum, other) => sum + other.bytes, member.bytes)
      const note = `${name} holds several files, and only ${member.path} is read. Unpack it for the others, such as ${list}.`
      return { ...inner, readShare: readShare * (inner.readShare ?? 1), notes: [...notes, note, ...inner.notes] }
    } catch (error) {
      if (!isInputError(error)) throw error
      refusals.push(error)
    }
  }
  throw refusals[0] ?? new InputError(`${name} is a zip with no files in it.`)
}
