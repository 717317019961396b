// Reads and writes the station's JSON files. Each has a `formatVersion`; a file of a newer one is refused and left as
// it is.
import type { z } from 'zod'
import { replaceFile } from '../system/atomic-file'
import { codeOf, InputError, messageOf } from '../system/errors'
import { readText } from '../system/text'

export const FORMAT_VERSION = 1
const MAX_STORED_BYTES = 16 * 2 ** 20

export class NewerFormatError extends InputError {
  constructor(path: string, version: number) {
    super(
      `${path} has format version ${version}, and this release knows only version ${FORMAT_VERSION}. ` +
        'It was left as it is. Update HRD Station to open it.',
    )
  }
}

export function checkVersion(path: string, content: object): void {
  const version = 'formatVersion' in content ? Number(content.formatVersion) : FORMAT_VERSION
  if (version > FORMAT_VERSION) throw new NewerFormatError(path, version)
}

export function describeIssue({ issues: [issue] }: z.ZodError): string {
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message
}

/** Null if there is no such file. */
export async function readStoredObject(path: string): Promise<object | null> {
  let content: unknown
  try {
    content = JSON.parse(await readText(path, MAX_STORED_BYTES))
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new InputError(`${path} is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`)
    if (error instanceof Error && ['ENOENT', 'ENOTDIR'].includes(codeOf(error.cause) ?? '')) return null
    throw error
  }
  if (typeof content !== 'object' || content === null || Array.isArray(content)) {
    throw new InputError(`${path} does not hold a JSON object.`)
  }
  checkVersion(path, content)
  return content
}

export function parseStored<Value>(path: string, content: object, schema: z.ZodType<Value>): Value {
  const result = schema.safeParse(content)
  if (!result.success) throw new InputError(`${path} has a wrong value (${describeIssue(result.error)}).`)
  return result.data
}

export async function readStored<Value>(path: string, schema: z.ZodType<Value>): Promise<Value | null> {
  const content = await readStoredObject(path)
  return content && parseStored(path, content, schema)
}

export const storedText = (content: object): string =>
  `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...content }, null, 2)}\n`

export function writeStored(path: string, content: object): Promise<void> {
  return replaceFile(path, storedText(content))
}
