// Usage: signal-check SEED ROUNDS. Compares each instruction set with the portable one, sends a frame through the whole
// signal path on each, and then feeds that path damaged and senseless input.
#include <cstdio>
#include <cstdlib>

#include "decode/prbs.h"
#include "decode/rescue.h"
#include "demodulate/demodulator.h"
#include "demodulate/strong-demodulator.h"
#include "kernel-trials.h"
#include "transmit/modulator.h"

using namespace hrd;
using Bytes = std::vector<uint8_t>;

static std::mt19937 chance;
static double between(double least, double most) { return std::uniform_real_distribution<double>(least, most)(chance); }
static Bytes randomBytes(size_t count) {
  Bytes bytes(count);
  for (auto& byte : bytes) byte = static_cast<uint8_t>(chance());
  return bytes;
}

static int countAgreeing(const Kernels& set) {
  KernelTrials trials(chance());
  int agreeing = 0;
  for (const auto& trial : trials.all()) {
    trial.run(*availableKernels().front());
    const auto expected = trials.takeOutput();
    trial.run(set);
    const auto found = trials.takeOutput();
    double largest = 0, difference = 0;
    for (size_t k = 0; k < found.size(); k++)
      largest = std::max(largest, std::fabs(expected[k])),
      difference = std::max(difference, std::fabs(found[k] - expected[k]));
    if (largest > 0 && difference <= trial.tolerance * largest)
      agreeing++;
    else
      std::printf("%s: %s differs by %g in %g\n", set.name, trial.name, difference, largest);
  }
  return agreeing;
}

static Bytes transmit(const Bytes& cadu, int copies, const Waveform& waveform, SampleFormat format,
                      const ChannelState& channel) {
  Modulator modulator({waveform.samplesPerSymbol,
                       Pulse::square,
                       waveform.staggered ? 0.5 : 0,
                       {1, 0},
                       chance() % 2 == 0,
                       static_cast<uint32_t>(chance())});
  for (int copy = 0; copy < copies; copy++) modulator.send(cadu);
  Bytes samples(modulator.samplesReady() * bytesPerSample(format));
  modulator.generate(channel, format, samples);
  return samples;
}

// Buffers have exactly the sizes that the addon demands, so that a sanitizer sees any step beyond them.
static Bytes receive(const Bytes& samples, SampleFormat format, const Waveform& waveform, size_t caduBytes,
                     bool anywhere) {
  std::vector<int16_t> strongPairs(SoftSymbolMaker::capacity(waveform, 0, samples.size() / bytesPerSample(format)));
  StrongDemodulator().demodulate(samples, format, waveform, strongPairs.data());
  Demodulator demodulator;
  const SampleBlock& block = demodulator.load(samples, format, anywhere ? between(0, 0.1) : 0.04, true);
  const double size = static_cast<double>(block.size());
  const double from = anywhere ? between(0, size / 2) : 0, to = anywhere ? between(from, size) : size;
  std::vector<int16_t> pairs(SoftSymbolMaker::capacity(waveform, from, to));
  const Effort effort = anywhere && chance() % 2 ? static_cast<Effort>(chance() % 4) : Effort::high;
  const auto run = demodulator.demodulate(waveform, effort, between(from, to), from, to, pairs.data());
  const int8_t* first = reinterpret_cast<const int8_t*>(run ? static_cast<const void*>(pairs.data()) : samples.data());
  std::vector<int8_t> soft(
      first, first + (run ? 2 * run->segment.symbols : std::min<size_t>(samples.size(), chance() % 30000)));
  if (run && run->equalizer) {
    const auto unpacked = TrainedEqualizer::unpack(run->equalizer->pack(waveform), waveform);
    if (unpacked) demodulator.demodulateThrough(*unpacked, waveform, strongPairs.data());
  }
  FoldedSnr snr;
  for (float& ratio : snr) ratio = static_cast<float>(chance() % 3 ? std::pow(10, between(-3, 6)) : 0);
  if (run && run->equalizer) snr = run->equalizer->foldedSnr;
  const bool turbo = anywhere || (run && run->equalizer);
  const SymbolChannel channel{{snr.data(), turbo ? snr.size() : 0}, waveform.staggered};
  if (!run) levelSoftSymbols(std::vector<int8_t>(soft), soft.data());

  ConvolutionalDecoder inner;
  const Orientation way = findOrientation(soft, waveform.staggered).orientation;
  Bytes bits((soft.size() / 2 + 7) / 8), cadu(caduBytes);
  inner.viterbi(soft, way, true, bits, anywhere && chance() % 2 ? MetricWidth::byte : MetricWidth::word);
  countPrbs(bits);
  const ptrdiff_t marker =
      anywhere && chance() % 2 ? static_cast<ptrdiff_t>(between(-2e4, 6e4)) : findMarker(bits, 0, SIZE_MAX, 2, false);
  readBytes(bits, marker, cadu);
  // Too many errors for Reed-Solomon alone.
  std::fill_n(&cadu[20], 200, 0);
  if (correctCadu(cadu) < 0)
    rescueCadu(inner, {soft, way, marker, false, anywhere ? static_cast<int>(chance() % 1024) : -1, channel}, cadu);
  return cadu;
}

static Bytes randomCadu(size_t depth) {
  Bytes cadu = randomBytes(MARKER_BYTES + depth * CODEWORD_BYTES);
  encodeCadu(cadu);
  return cadu;
}

// At 0.85 samples a symbol the frame needs the blind filter, the markers' timing and the equalizer.
static bool carriesFrame(bool staggered, double samplesPerSymbol, float noise) {
  const Bytes cadu = randomCadu(4);
  const Waveform waveform{samplesPerSymbol, staggered, 8 * cadu.size()};
  const Bytes samples = transmit(cadu, 7, waveform, SampleFormat::cs8, {0.2f, noise, 0.01, 0, 0.2f, 0.2, 0.05f});
  return receive(samples, SampleFormat::cs8, waveform, cadu.size(), false) == cadu;
}

static void fuzzOnce() {
  const Bytes cadu = randomCadu(1 + chance() % MAX_DEPTH);
  const Waveform waveform{0.7 * std::pow(16 / 0.7, std::pow(between(0, 1), 2)), chance() % 2 == 0, 8 * cadu.size()};
  const auto format = [] { return static_cast<SampleFormat>(chance() % 5); };
  const auto amplitude = [] { return chance() % 4 ? static_cast<float>(std::pow(10, between(-2.5, 0.5))) : 0; };
  const SampleFormat sent = format();
  Bytes samples = transmit(cadu, chance() % 6, waveform, sent,
                           {amplitude(), amplitude() / 4, between(-0.03, 0.03), between(0, 1e-6), amplitude() / 4,
                            between(-1, 1), amplitude() / 8});
  for (int damage = chance() % 4; damage > 0 && !samples.empty(); damage--) {
    const size_t at = chance() % samples.size(),
                 count = static_cast<size_t>(std::pow(samples.size() - at, between(0, 1)));
    const Bytes junk =
        chance() % 2 ? randomBytes(count) : Bytes(count, static_cast<uint8_t>(chance() % 4 * 0x80 - chance() % 2));
    if (chance() % 3)
      std::copy(junk.begin(), junk.end(), samples.begin() + at);
    else
      samples.erase(samples.begin() + at, samples.begin() + at + count);
  }
  samples.shrink_to_fit();
  receive(samples, chance() % 6 ? sent : format(), waveform, cadu.size(), true);
}

int main(int, char** words) {
  chance.seed(std::atoi(words[1]));
  const int rounds = std::atoi(words[2]);
  for (const Kernels* set : availableKernels()) {
    chooseKernels(set->name);
    const int agreeing = countAgreeing(*set);
    const int frames =
        carriesFrame(false, 1.6, 0.17f) + carriesFrame(true, 1.6, 0.17f) + carriesFrame(true, 0.85, 0.05f);
    std::printf("%s: %d kernels agree, %d frames\n", set->name, agreeing, frames);
  }
  for (int round = 0; round < rounds; round++) {
    chooseKernels((round % 8 ? availableKernels().back() : availableKernels().front())->name);
    fuzzOnce();
  }
  std::printf("%d rounds\n", rounds);
}
