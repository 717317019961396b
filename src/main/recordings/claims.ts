/** A value, and who says so. */
export interface Claim<T> {
  value: T
  source: string
}

/** The most trusted first. */
export function claimsOf<T>(asked: T | null | undefined, header: T | null, named: T | null): Claim<T>[] {
  const sources = ['as was asked', 'as its header says', 'as its name says']
  return [asked, header, named].flatMap((value, at) => (value == null ? [] : [{ value, source: sources[at] }]))
}
