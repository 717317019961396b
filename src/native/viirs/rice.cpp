#include "viirs/rice.h"

#include <algorithm>
#include <array>

#include "viirs/bits.h"

namespace hrd::rice {
namespace {

using viirs::BitReader;
using viirs::BitWriter;
using viirs::leadingZeros;

constexpr size_t kReferenceBlocks = 128;
// A run of zero blocks never crosses a multiple of this many blocks.
constexpr size_t kSegmentBlocks = 64;
constexpr uint32_t kRestOfSegment = 4;
constexpr int kIdBits = 4;
constexpr uint32_t kLowEntropyId = 0;
constexpr uint32_t kPlainId = 15;
constexpr int kMaxSplit = 13;

// Prediction errors, folded to be positive. In a reference block the first is not coded.
using Block = std::array<uint32_t, kBlockSamples>;

int unfold(int folded, int previous) {
  const int room = std::min(previous, kMaxSample - previous);
  if (folded <= 2 * room) return previous + ((folded >> 1) ^ -(folded & 1));
  return previous == room ? folded : kMaxSample - folded;
}

uint32_t fold(int sample, int previous) {
  const int room = std::min(previous, kMaxSample - previous);
  const int error = sample - previous;
  const int size = error < 0 ? -error : error;
  return size <= room ? 2 * size - (error < 0) : room + size;
}

void readHighParts(BitReader& in, size_t first, Block& block) {
  // Nearly always, all of them lie in one word.
  uint64_t word = in.peek();
  int used = 0;
  size_t i = first;
  for (; i < kBlockSamples && word != 0; i++) {
    const int zeros = leadingZeros(word);
    block[i] = zeros;
    word = word << zeros << 1;
    used += zeros + 1;
  }
  in.skip(used);
  for (; i < kBlockSamples; i++) block[i] = std::min<uint32_t>(in.readUnary(), kMaxSample + 1);
}

void readLowParts(BitReader& in, size_t first, int bits, Block& block) {
  if (bits * static_cast<int>(kBlockSamples) > BitReader::kPeekBits) {
    for (size_t i = first; i < kBlockSamples; i++) block[i] = block[i] << bits | in.read(bits);
    return;
  }
  uint64_t word = in.peek();
  for (size_t i = first; i < kBlockSamples; i++, word <<= bits)
    block[i] = block[i] << bits | static_cast<uint32_t>(word >> (64 - bits));
  in.skip(bits * static_cast<int>(kBlockSamples - first));
}

// The "second extension" codes two values as their place in a triangle.
void readPairs(BitReader& in, Block& block) {
  for (size_t i = 0; i < kBlockSamples; i += 2) {
    uint32_t second = in.readUnary();
    uint32_t sum = 0;
    while (second > sum) second -= ++sum;
    block[i] = sum - second;
    block[i + 1] = second;
  }
}

uint32_t pairCode(uint32_t first, uint32_t second) { return (first + second) * (first + second + 1) / 2 + second; }

size_t segmentRest(size_t block, size_t blocks) {
  return std::min(kSegmentBlocks - block % kSegmentBlocks, blocks - block);
}

class Encoder {
 public:
  Encoder(Span<const uint16_t> samples, uint8_t* coded) : samples_(samples), out_(coded) {}

  size_t run() {
    for (size_t index = 0; index < blocks();) {
      const uint32_t sum = load(index);
      if (sum > 0) writeBlock(index++, sum);
      if (sum == 0) index += writeZeroRun(index);
    }
    return out_.finish();
  }

 private:
  size_t blocks() const { return samples_.size() / kBlockSamples; }
  static size_t firstCoded(size_t index) { return index % kReferenceBlocks == 0 ? 1 : 0; }

  uint32_t load(size_t index) {
    const uint16_t* samples = &samples_[index * kBlockSamples];
    block_[0] = firstCoded(index) ? 0 : fold(samples[0] & kMaxSample, samples[-1] & kMaxSample);
    for (size_t i = 1; i < kBlockSamples; i++) block_[i] = fold(samples[i] & kMaxSample, samples[i - 1] & kMaxSample);
    uint32_t sum = 0;
    for (uint32_t value : block_) sum += value;
    return sum;
  }

  void open(size_t index, uint32_t id, int idBits) {
    out_.write(id, idBits);
    if (firstCoded(index)) out_.write(samples_[index * kBlockSamples] & kMaxSample, kSampleBits);
  }

  size_t writeZeroRun(size_t index) {
    const size_t rest = segmentRest(index, blocks());
    uint32_t run = 1;
    while (run < rest && load(index + run) == 0) run++;
    open(index, kLowEntropyId << 1, kIdBits + 1);
    out_.writeUnary(run <= kRestOfSegment ? run - 1 : run == rest ? kRestOfSegment : run);
    return run;
  }

  void writeBlock(size_t index, uint32_t sum) {
    const size_t first = firstCoded(index);
    const uint32_t count = static_cast<uint32_t>(kBlockSamples - first);
    // The best split is within a fraction of a bit of the mean's logarithm, so it is not searched for.
    const int split = std::min(63 - leadingZeros(sum / kBlockSamples | 1), kMaxSplit);
    uint32_t splitBits = count * (split + 1);
    for (uint32_t value : block_) splitBits += value >> split;

    if (sum < kBlockSamples && pairBits() < splitBits) {
      open(index, kLowEntropyId << 1 | 1, kIdBits + 1);
      for (size_t i = 0; i < kBlockSamples; i += 2) out_.writeUnary(pairCode(block_[i], block_[i + 1]));
    } else if (splitBits < count * kSampleBits) {
      open(index, split + 1, kIdBits);
      for (size_t i = first; i < kBlockSamples; i++) out_.writeUnary(block_[i] >> split);
      for (size_t i = first; i < kBlockSamples; i++) out_.write(block_[i] & ((1u << split) - 1), split);
    } else {
      open(index, kPlainId, kIdBits);
      for (size_t i = first; i < kBlockSamples; i++) out_.write(block_[i], kSampleBits);
    }
  }

  uint32_t pairBits() const {
    uint32_t bits = 1;
    for (size_t i = 0; i < kBlockSamples; i += 2) bits += pairCode(block_[i], block_[i + 1]) + 1;
    return bits;
  }

  Span<const uint16_t> samples_;
  BitWriter out_;
  Block block_{};
};

}  // namespace

bool decode(Span<const uint8_t> coded, Span<uint16_t> samples) {
  BitReader in(coded);
  const size_t blocks = samples.size() / kBlockSamples;
  int previous = 0;
  for (size_t index = 0; index < blocks;) {
    uint16_t* out = &samples[index * kBlockSamples];
    const uint32_t id = in.read(kIdBits);
    const bool zeroRun = id == kLowEntropyId && in.read(1) == 0;
    const size_t first = index % kReferenceBlocks == 0 ? 1 : 0;
    if (first) previous = out[0] = static_cast<uint16_t>(in.read(kSampleBits));

    if (zeroRun) {
      const uint32_t code = in.readUnary();
      const size_t rest = segmentRest(index, blocks);
      const size_t run = code < kRestOfSegment ? code + 1 : code == kRestOfSegment ? rest : code;
      if (run > rest || in.overran()) return false;
      std::fill_n(out, run * kBlockSamples, static_cast<uint16_t>(previous));
      index += run;
      continue;
    }

    Block block{};
    if (id == kLowEntropyId) {
      readPairs(in, block);
    } else if (id == kPlainId) {
      readLowParts(in, first, kSampleBits, block);
    } else {
      readHighParts(in, first, block);
      if (id > 1) readLowParts(in, first, id - 1, block);
    }
    uint32_t anyBits = 0;
    for (uint32_t value : block) anyBits |= value;
    if (anyBits > kMaxSample || in.overran()) return false;
    for (size_t i = first; i < kBlockSamples; i++)
      out[i] = static_cast<uint16_t>(previous = unfold(block[i], previous));
    index++;
  }
  return true;
}

size_t encode(Span<const uint16_t> samples, Span<uint8_t> coded) { return Encoder(samples, coded.data()).run(); }

}  // namespace hrd::rice
