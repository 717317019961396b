#include "viirs/line.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "viirs/bits.h"
#include "viirs/rice.h"

namespace hrd::viirs {
namespace {

// A record is a header word that ends in the check word's offset, the coded words, the check word and the sync word.
constexpr uint32_t kSyncWord = 0xff000063;
constexpr size_t kHeaderBytes = 4;
constexpr size_t kTrailerBytes = 8;
constexpr size_t kMinRecordBytes = kHeaderBytes + 4 + kTrailerBytes;
// The only coded word of a zone that bow-tie deletion removed.
constexpr uint32_t kDeletedWord = 0x00000800;
constexpr int kPredictorBias = 16383;

struct Record {
  Span<const uint8_t> coded;
  bool intact;
  size_t end;
};

uint32_t checkWord(const uint8_t* coded, size_t bytes) {
  uint32_t word = 0;
  for (size_t at = 0; at < bytes; at += 4) word ^= loadWord(coded + at);
  return word;
}

Record recordBetween(Span<const uint8_t> bytes, size_t start, size_t end) {
  const auto coded = bytes.sub(start + kHeaderBytes, end - start - kHeaderBytes - kTrailerBytes);
  return {coded, checkWord(coded.data(), coded.size()) == loadWord(coded.end()), end};
}

// Either the stated length or the sync word is enough to find a record's end. Returns an end of 0 if neither is.
Record recordAt(Span<const uint8_t> bytes, size_t start) {
  if (start + kMinRecordBytes > bytes.size()) return {};
  const size_t statedEnd = start + (loadWord(&bytes[start]) & 0xffff) + kTrailerBytes;
  if (statedEnd % 4 == 0 && statedEnd >= start + kMinRecordBytes && statedEnd <= bytes.size()) {
    const Record record = recordBetween(bytes, start, statedEnd);
    if (record.intact) return record;
  }
  for (size_t end = start + kMinRecordBytes; end <= bytes.size(); end += 4)
    if (loadWord(&bytes[end - 4]) == kSyncWord) return recordBetween(bytes, start, end);
  return {};
}

// Records carry no zone number. Where damage has merged or split some, those after it are counted from the end.
std::array<Record, kZones> recordsByZone(Span<const uint8_t> bytes) {
  std::vector<Record> found;
  for (Record record = recordAt(bytes, 0); record.end != 0; record = recordAt(bytes, record.end))
    found.push_back(record);

  std::array<Record, kZones> zones{};
  const size_t count = std::min(found.size(), kZones);
  size_t leading = 0;
  for (; leading < count && (found[leading].intact || found.size() == kZones); leading++)
    zones[leading] = found[leading];
  if (found.empty() || found.back().end != bytes.size()) return zones;
  for (size_t back = 1; leading + back <= count && found[found.size() - back].intact; back++)
    zones[kZones - back] = found[found.size() - back];
  return zones;
}

}  // namespace

size_t lineWidth(const ZoneWidths& widths) { return std::accumulate(widths.begin(), widths.end(), size_t{0}); }

LineState decodeLine(Span<const uint8_t> records, const ZoneWidths& widths, Span<uint16_t> line) {
  const auto zones = recordsByZone(records);
  LineState state;
  for (size_t zone = 0, column = 0; zone < kZones; column += widths[zone++]) {
    const Record& record = zones[zone];
    const auto samples = line.sub(column, widths[zone]);
    const bool deleted = record.intact && record.coded.size() == 4 && loadWord(record.coded.data()) == kDeletedWord;
    const bool decoded = record.intact && !deleted && rice::decode(record.coded, samples);
    if (!decoded) std::fill(samples.begin(), samples.end(), kAbsent);
    state.decoded |= unsigned{decoded} << zone;
    state.deleted |= unsigned{deleted} << zone;
  }
  return state;
}

size_t maxRecordBytes(const ZoneWidths& widths) {
  size_t bytes = 0;
  for (size_t width : widths) bytes += kHeaderBytes + rice::maxCodedBytes(width) + kTrailerBytes;
  return bytes;
}

size_t encodeLine(Span<const uint16_t> line, const ZoneWidths& widths, Span<uint8_t> records) {
  size_t start = 0;
  for (size_t zone = 0, column = 0; zone < kZones; column += widths[zone++]) {
    const auto coded = records.sub(start + kHeaderBytes, rice::maxCodedBytes(widths[zone]));
    size_t bits = 32;
    if (line[column] == kAbsent) {
      storeWord(coded.data(), kDeletedWord);
    } else {
      bits = rice::encode(line.sub(column, widths[zone]), coded);
    }
    const size_t bytes = (bits + 31) / 32 * 4;
    const uint32_t fillFlag = bytes * 8 - bits < 16 ? 0x04 : 0x0c;
    storeWord(&records[start], fillFlag << 24 | static_cast<uint32_t>(kHeaderBytes + bytes));
    storeWord(coded.data() + bytes, checkWord(coded.data(), bytes));
    storeWord(coded.data() + bytes + 4, kSyncWord);
    start += kHeaderBytes + bytes + kTrailerBytes;
  }
  return start;
}

void applyPredictor(Span<uint16_t> scan, size_t lineSamples, Span<const uint16_t> predictor, int sign) {
  const auto combine = [sign](int own, int other) {
    const int value = std::min(std::max(own + sign * (other - kPredictorBias), 0), rice::kMaxSample);
    return static_cast<uint16_t>((own | other) > rice::kMaxSample ? kAbsent : value);
  };
  if (predictor.size() == scan.size()) {
    for (size_t i = 0; i < scan.size(); i++) scan[i] = combine(scan[i], predictor[i]);
    return;
  }
  const size_t halfLine = lineSamples / 2;
  for (size_t row = 0; row < scan.size() / lineSamples; row++) {
    uint16_t* own = &scan[row * lineSamples];
    const uint16_t* other = &predictor[row / 2 * halfLine];
    for (size_t i = 0; i < halfLine; i++) {
      own[2 * i] = combine(own[2 * i], other[i]);
      own[2 * i + 1] = combine(own[2 * i + 1], other[i]);
    }
  }
}

}  // namespace hrd::viirs
