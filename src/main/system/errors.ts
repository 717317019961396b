// The error class for wrong input, and helpers that read the message and the code of anything thrown.

/** The input or the call is wrong. The message names the thing, the cause and the way out; the exit status is 2. */
export class InputError extends Error {
  override name = 'InputError'
}

/** True also of an InputError thrown in a worker, which arrives with its name but not its class. */
export function isInputError(error: unknown): boolean {
  return error instanceof Error && error.name === 'InputError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The system's code for a failure, such as ENOSPC. */
export function codeOf(error: unknown): string | null {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : null
}
