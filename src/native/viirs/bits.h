// Bit streams, most significant bit first.
#pragma once

#include <cstdint>

#include "support/span.h"

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace hrd::viirs {

// `word` is not 0.
inline int leadingZeros(uint64_t word) {
#ifdef _MSC_VER
  unsigned long index;
  _BitScanReverse64(&index, word);
  return 63 - static_cast<int>(index);
#else
  return __builtin_clzll(word);
#endif
}

inline uint32_t loadWord(const uint8_t* at) {
  return uint32_t{at[0]} << 24 | uint32_t{at[1]} << 16 | uint32_t{at[2]} << 8 | at[3];
}

inline void storeWord(uint8_t* at, uint32_t word) {
  for (int i = 0; i < 4; i++) at[i] = static_cast<uint8_t>(word >> (24 - 8 * i));
}

// Past the end it reads zeros, and says so afterward: one check per block costs less than one per code.
class BitReader {
 public:
  static constexpr int PEEK_BITS = 57;

  explicit BitReader(Span<const uint8_t> bytes) : bytes_(bytes) {}

  bool overran() const { return position_ > bytes_.size() * 8; }
  void skip(int bits) { position_ += bits; }

  // At least the next PEEK_BITS, at the top of the word.
  uint64_t peek() const {
    const size_t at = position_ / 8;
    uint64_t word = 0;
    if (at + 8 <= bytes_.size()) {
      word = uint64_t{loadWord(&bytes_[at])} << 32 | loadWord(&bytes_[at + 4]);
    } else {
      for (size_t i = at; i < at + 8; i++) word = word << 8 | (i < bytes_.size() ? bytes_[i] : 0);
    }
    return word << position_ % 8;
  }

  // From 1 to 32 bits.
  uint32_t read(int bits) {
    const uint64_t word = peek();
    skip(bits);
    return static_cast<uint32_t>(word >> (64 - bits));
  }

  // Counts the zeros before the next one.
  uint32_t readUnary() {
    uint32_t zeros = 0;
    for (; !overran(); zeros += PEEK_BITS, skip(PEEK_BITS)) {
      const uint64_t word = peek();
      if (word == 0) continue;
      const int more = leadingZeros(word);
      skip(more + 1);
      return zeros + more;
    }
    return zeros;
  }

 private:
  Span<const uint8_t> bytes_;
  size_t position_ = 0;
};

// The caller provides room for all that it writes, rounded up to 32 bits.
class BitWriter {
 public:
  explicit BitWriter(uint8_t* bytes) : bytes_(bytes) {}

  // Up to 32 bits; `value` has no higher ones.
  void write(uint32_t value, int bits) {
    pending_ = pending_ << bits | value;
    pendingBits_ += bits;
    if (pendingBits_ < 32) return;
    pendingBits_ -= 32;
    storeWord(bytes_ + 4 * words_++, static_cast<uint32_t>(pending_ >> pendingBits_));
  }

  void writeUnary(uint32_t zeros) {
    for (; zeros >= 32; zeros -= 32) write(0, 32);
    write(1, zeros + 1);
  }

  // Pads the last word with zeros, and returns the bits written before that.
  size_t finish() {
    const size_t bits = words_ * 32 + pendingBits_;
    if (pendingBits_ > 0) write(0, 32 - pendingBits_);
    return bits;
  }

 private:
  uint8_t* bytes_;
  size_t words_ = 0;
  uint64_t pending_ = 0;
  int pendingBits_ = 0;
};

}  // namespace hrd::viirs
