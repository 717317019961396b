#include "decode/rescue.h"

#include <algorithm>

namespace hrd {
namespace {

constexpr size_t MAX_CADU_BYTES = MARKER_BYTES + MAX_DEPTH * CODEWORD_BYTES;
// Beyond this, so few checks remain that most hints would be wrong.
constexpr int MAX_ERASURES = 24;
// Real errors sit in the less reliable bytes, while a miscorrection puts them anywhere.
constexpr int PLAUSIBLE_RANK = 120;

class Rescue {
 public:
  Rescue(ConvolutionalDecoder& inner, const RescueRequest& request, Span<const uint8_t> cadu)
      : inner_(inner), request_(request), size_(cadu.size()), depth_(depthOf(size_)) {
    std::copy_n(cadu.data(), size_, decoded_);
    if (request.randomized) randomize({mask_, size_});
    writeMarker({solved_, size_});
    inner.select(request.soft, request.orientation, request.firstSymbol, size_);
    for (size_t k = 0; k < MARKER_BYTES; k++) inner.pin(k, solved_[k]);
    for (size_t word = 0; word < depth_; word++) release(word);
  }

  const uint8_t* run() {
    solveOpen(&Rescue::solveErrors);
    while (count(OPEN) > 0) {
      decodeInner();
      if (!solveOpen(&Rescue::solveErrors) && !solveOpen(&Rescue::solveErasures)) return nullptr;
    }
    for (size_t word = 0; word < depth_; word++) {
      if (state_[word] != HINTED) continue;
      release(word);
      decodeInner();
      if (!solveErrors(word)) return nullptr;
    }
    return solved_;
  }

 private:
  enum State { OPEN, HINTED, PROVEN };

  size_t indexOf(size_t word, int byte) const { return MARKER_BYTES + word + byte * depth_; }
  ptrdiff_t count(State state) const { return std::count(state_, state_ + depth_, state); }

  bool solveOpen(bool (Rescue::*solve)(size_t)) {
    bool any = false;
    for (size_t word = 0; word < depth_; word++) any |= state_[word] == OPEN && (this->*solve)(word);
    return any;
  }

  void decodeInner() {
    inner_.softDecode(decoded_, reliability_);
    for (size_t k = 0; k < size_; k++) decoded_[k] ^= mask_[k];
  }

  void release(size_t word) {
    state_[word] = OPEN;
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) inner_.pin(indexOf(word, byte), 0, 0);
    if (request_.headerBits < 0 || word > 1) return;
    const size_t at = indexOf(word, 0);
    const int header = request_.headerBits << 6 >> (word == 0 ? 8 : 0);
    inner_.pin(at, static_cast<uint8_t>(header ^ mask_[at]), word == 0 ? 0xFF : 0xC0);
  }

  void accept(size_t word, const Correction& correction, State state) {
    state_[word] = state;
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) solved_[indexOf(word, byte)] = decoded_[indexOf(word, byte)];
    correction.apply(&solved_[indexOf(word, 0)], depth_);
    for (size_t at = indexOf(word, 0); at < size_; at += depth_) inner_.pin(at, solved_[at] ^ mask_[at]);
  }

  bool solveErrors(size_t word) {
    Correction correction;
    if (!Syndromes(&decoded_[indexOf(word, 0)], depth_).solve({}, correction)) return false;
    accept(word, correction, PROVEN);
    return true;
  }

  // Generalized minimum distance decoding (Forney, 1966). Pins carry the errors of the neighbouring codewords into
  // the reliabilities.
  bool solveErasures(size_t word) {
    int keys[CODEWORD_BYTES];
    for (int byte = 0; byte < CODEWORD_BYTES; byte++) keys[byte] = reliability_[indexOf(word, byte)] * 256 + byte;
    std::nth_element(keys, keys + PLAUSIBLE_RANK, keys + CODEWORD_BYTES);
    const int plausible = keys[PLAUSIBLE_RANK] >> 8;
    std::partial_sort(keys, keys + MAX_ERASURES, keys + PLAUSIBLE_RANK);
    uint8_t weakest[MAX_ERASURES];
    for (int k = 0; k < MAX_ERASURES; k++) weakest[k] = static_cast<uint8_t>(keys[k]);

    const Syndromes syndromes(&decoded_[indexOf(word, 0)], depth_);
    for (size_t erased = 2; erased <= MAX_ERASURES; erased += 2) {
      Correction correction;
      if (!syndromes.solve({weakest, erased}, correction)) continue;
      const auto isWeak = [&](uint8_t byte) { return reliability_[indexOf(word, byte)] <= plausible; };
      if (!std::all_of(correction.index, correction.index + correction.count, isWeak)) continue;
      accept(word, correction, HINTED);
      return true;
    }
    return false;
  }

  ConvolutionalDecoder& inner_;
  const RescueRequest& request_;
  const size_t size_, depth_;
  State state_[MAX_DEPTH];
  uint8_t decoded_[MAX_CADU_BYTES], solved_[MAX_CADU_BYTES], mask_[MAX_CADU_BYTES] = {};
  int16_t reliability_[MAX_CADU_BYTES];
};

}  // namespace

int rescueCadu(ConvolutionalDecoder& inner, const RescueRequest& request, Span<uint8_t> cadu) {
  Rescue rescue(inner, request, cadu);
  const uint8_t* solved = rescue.run();
  if (!solved) return -1;
  int changed = 0;
  for (size_t k = MARKER_BYTES; k < cadu.size(); k++) changed += countOnes(cadu[k] ^ solved[k]);
  std::copy_n(solved, cadu.size(), cadu.data());
  return changed;
}

}  // namespace hrd
