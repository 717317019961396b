// Decodes and encodes one VIIRS detector's line. See line.h.
#include "viirs/line.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "viirs/bits.h"
#include "viirs/rice.h"

namespace hrd::viirs {
namespace {

// A record is a header word that ends in the check word's offset, the coded words, the check word and the sync word.
constexpr uint32_t SYNC_WORD = 0xff000063;
constexpr size_t HEADER_BYTES = 4;
constexpr size_t TRAILER_BYTES = 8;
constexpr size_t MIN_RECORD_BYTES = HEADER_BYTES + 4 + TRAILER_BYTES;
// The only coded word of a zone that bow-tie deletion removed.
constexpr uint32_t DELETED_WORD = 0x00000800;
constexpr int PREDICTOR_BIAS = 16383;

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
  const auto coded = bytes.sub(start + HEADER_BYTES, end - start - HEADER_BYTES - TRAILER_BYTES);
  return {coded, checkWord(coded.data(), coded.size()) == loadWord(coded.end()), end};
}

// Either the stated length or the sync word is enough to find a record's end. Returns an end of 0 if neither is.
Record recordAt(Span<const uint8_t> bytes, size_t start) {
  if (start + MIN_RECORD_BYTES > bytes.size()) return {};
  const size_t statedEnd = start + (loadWord(&bytes[start]) & 0xffff) + TRAILER_BYTES;
  if (statedEnd % 4 == 0 && statedEnd >= start + MIN_RECORD_BYTES && statedEnd <= bytes.size()) {
    const Record record = recordBetween(bytes, start, statedEnd);
    if (record.intact) return record;
  }
  for (size_t end = start + MIN_RECORD_BYTES; end <= bytes.size(); end += 4)
    if (loadWord(&bytes[end - 4]) == SYNC_WORD) return recordBetween(bytes, start, end);
  return {};
}

// Records carry no zone number. Where damage has merged or split some, those after it are counted from the end.
std::array<Record, ZONES> recordsByZone(Span<const uint8_t> bytes) {
  std::vector<Record> found;
  for (Record record = recordAt(bytes, 0); record.end != 0; record = recordAt(bytes, record.end))
    found.push_back(record);

  std::array<Record, ZONES> zones{};
  const size_t count = std::min(found.size(), ZONES);
  size_t leading = 0;
  for (; leading < count && (found[leading].intact || found.size() == ZONES); leading++)
    zones[leading] = found[leading];
  if (found.empty() || found.back().end != bytes.size()) return zones;
  for (size_t back = 1; leading + back <= count && found[found.size() - back].intact; back++)
    zones[ZONES - back] = found[found.size() - back];
  return zones;
}

}  // namespace

size_t lineWidth(const ZoneWidths& widths) { return std::accumulate(widths.begin(), widths.end(), size_t{0}); }

LineState decodeLine(Span<const uint8_t> records, const ZoneWidths& widths, Span<uint16_t> line) {
  const auto zones = recordsByZone(records);
  LineState state;
  for (size_t zone = 0, column = 0; zone < ZONES; column += widths[zone++]) {
    const Record& record = zones[zone];
    const auto samples = line.sub(column, widths[zone]);
    const bool deleted = record.intact && record.coded.size() == 4 && loadWord(record.coded.data()) == DELETED_WORD;
    const bool decoded = record.intact && !deleted && rice::decode(record.coded, samples);
    if (!decoded) std::fill(samples.begin(), samples.end(), ABSENT);
    state.decoded |= unsigned{decoded} << zone;
    state.deleted |= unsigned{deleted} << zone;
  }
  return state;
}

void decodeRecords(Span<const uint8_t> records, size_t samples, Span<uint16_t> words) {
  std::fill(words.begin(), words.end(), ABSENT);
  size_t at = 0;
  for (Record record = recordAt(records, 0); record.intact && at + samples <= words.size(); at += samples) {
    const auto own = words.sub(at, samples);
    if (record.coded.size() > 4 && !rice::decode(record.coded, own)) std::fill(own.begin(), own.end(), ABSENT);
    record = recordAt(records, record.end);
  }
}

size_t maxRecordBytes(const ZoneWidths& widths) {
  size_t bytes = 0;
  for (size_t width : widths) bytes += HEADER_BYTES + rice::maxCodedBytes(width) + TRAILER_BYTES;
  return bytes;
}

size_t encodeLine(Span<const uint16_t> line, const ZoneWidths& widths, Span<uint8_t> records) {
  size_t start = 0;
  for (size_t zone = 0, column = 0; zone < ZONES; column += widths[zone++]) {
    const auto coded = records.sub(start + HEADER_BYTES, rice::maxCodedBytes(widths[zone]));
    size_t bits = 32;
    if (line[column] == ABSENT) {
      storeWord(coded.data(), DELETED_WORD);
    } else {
      bits = rice::encode(line.sub(column, widths[zone]), coded);
    }
    const size_t bytes = (bits + 31) / 32 * 4;
    const uint32_t fillFlag = bytes * 8 - bits < 16 ? 0x04 : 0x0c;
    storeWord(&records[start], fillFlag << 24 | static_cast<uint32_t>(HEADER_BYTES + bytes));
    storeWord(coded.data() + bytes, checkWord(coded.data(), bytes));
    storeWord(coded.data() + bytes + 4, SYNC_WORD);
    start += HEADER_BYTES + bytes + TRAILER_BYTES;
  }
  return start;
}

void applyPredictor(Span<uint16_t> scan, size_t lineSamples, Span<const uint16_t> predictor, int sign) {
  const auto combine = [sign](int own, int other) {
    const int value = std::min(std::max(own + sign * (other - PREDICTOR_BIAS), 0), rice::MAX_SAMPLE);
    return static_cast<uint16_t>((own | other) > rice::MAX_SAMPLE ? ABSENT : value);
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
