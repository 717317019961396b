// Random damage to a text file, for fuzzing its reader.
import fc from 'fast-check'

export const FUZZING = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 250) }
const insertion = fc.oneof(
  fc.string({ maxLength: 3 }),
  fc.constantFrom('\n', '"', '{', '}', '<', '-', '9e999', '\0', ',', '<!--', '00'),
)
export const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 7, 80, 1e4), insertion), {
  minLength: 1,
  maxLength: 4,
})
export const damage = (text, list) =>
  list.reduce(
    (now, [where, cut, added]) =>
      now.slice(0, where % (now.length + 1)) + added + now.slice((where % (now.length + 1)) + cut),
    text,
  )
