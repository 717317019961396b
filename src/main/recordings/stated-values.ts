// Ranks what the caller, the header and the file name each state about a recording's format or rate.

/** A value, and who says so. */
export interface StatedValue<T> {
  value: T
  source: string
}

/** The most trusted first. */
export function statedValuesOf<T>(asked: T | null | undefined, header: T | null, named: T | null): StatedValue<T>[] {
  const sources = ['as was asked', 'as its header says', 'as its name says']
  return [asked, header, named].flatMap((value, at) => (value == null ? [] : [{ value, source: sources[at] }]))
}
