/** In place, of I and Q in turn; the number of points is a power of two. Radix 2, decimation in frequency. */
export function fft(values: Float32Array): void {
  const size = values.length
  const twiddles = new Float32Array(size / 2)
  const [turnI, turnQ] = [Math.cos((4 * Math.PI) / size), -Math.sin((4 * Math.PI) / size)]
  for (let at = 0, i = 1, q = 0; at < twiddles.length; at += 2) {
    twiddles[at] = i
    twiddles[at + 1] = q
    const next = i * turnI - q * turnQ
    q = i * turnQ + q * turnI
    i = next
  }
  for (let half = size / 2, stride = 2; half >= 2; half /= 2, stride *= 2) {
    for (let start = 0; start < size; start += 2 * half) {
      for (let a = start, b = start + half, w = 0; a < start + half; a += 2, b += 2, w += stride) {
        const i = values[a] - values[b]
        const q = values[a + 1] - values[b + 1]
        values[a] += values[b]
        values[a + 1] += values[b + 1]
        values[b] = i * twiddles[w] - q * twiddles[w + 1]
        values[b + 1] = i * twiddles[w + 1] + q * twiddles[w]
      }
    }
  }
  for (let at = 0, reversed = 0; at < size; at += 2) {
    for (let part = 0; at < reversed && part < 2; part++) {
      const kept = values[at + part]
      values[at + part] = values[reversed + part]
      values[reversed + part] = kept
    }
    let bit = size >> 1
    for (; reversed & bit; bit >>= 1) reversed ^= bit
    reversed |= bit
  }
}
