// Stand-ins for the SoapySDR drivers that the knob `driver` names, each with that driver's way of stating its rates,
// sizing its buffers and telling of a loss. Each sample holds its own number.
//
// Losses are worked out from the knobs and not from the clock, so they are the same on a busy machine.
//
// Knobs: gaps (pairs of a sample's number and how many are lost from there), stallAt and stallMs (the reader counts as
// that late at that sample), usbfsBytes (the most that may be pending), maxRateHz (the advertised top rate).
#pragma once

#include <SoapySDR/Errors.h>
#include <SoapySDR/Device.hpp>
#include <algorithm>
#include <cmath>
#include <sstream>
#include <thread>

#include "bench-top.h"

namespace habits {

using SoapySDR::Kwargs;

inline int64_t whole(const Kwargs& args, const std::string& key, int64_t otherwise) {
  return args.count(key) ? std::stod(args.at(key)) : otherwise;
}

// What all have in common: timestamps, a queue of some depth, and silence about gaps.
class Driver : public SoapySDR::Device {
 public:
  explicit Driver(BenchTop& bench) : bench_(bench) {}

  SoapySDR::RangeList getSampleRateRange(int, size_t) const override {
    return {{1e6, bench_.number("maxRateHz", FASTEST_HZ)}};
  }
  void setSampleRate(int, size_t, double hz) override { rateHz_ = std::min(hz, FASTEST_HZ); }
  double getSampleRate(int, size_t) const override { return rateHz_; }
  std::string getNativeStreamFormat(int, size_t, double& fullScale) const override {
    fullScale = 32768;
    return "CS16";
  }

  SoapySDR::Stream* setupStream(int, const std::string&, const std::vector<size_t>&, const Kwargs& args) override {
    depth_ = queueSamples(args);
    return reinterpret_cast<SoapySDR::Stream*>(this);
  }

  int activateStream(SoapySDR::Stream*, int, long long, size_t) override {
    bench_.log("start", {{"rateHz", rateHz_}, {"queueMs", 1000 * depth_ / rateHz_}});
    gaps_.clear();
    std::istringstream listed(bench_.text("gaps"));
    for (int64_t first, count; listed >> first >> count;) gaps_[first] = count;
    const int64_t late = bench_.number("stallMs") * rateHz_ / 1000;
    if (late > depth_) gaps_[int64_t(bench_.number("stallAt"))] = late - depth_;
    next_ = 0;
    startSeconds_ = nowSeconds();
    return 0;
  }
  int deactivateStream(SoapySDR::Stream*, int, long long) override { return 0; }

  int readStream(SoapySDR::Stream*, void* const* buffers, size_t room, int& flags, long long& timeNs, long) override {
    if (failsToRead_) return SOAPY_SDR_STREAM_ERROR;
    if (skipGap() && reportsOverflow(cutShort_)) return SOAPY_SDR_OVERFLOW;
    flags = SOAPY_SDR_HAS_TIME;
    timeNs = POWERED_NS + std::llround(next_ * 1e9 / stampRateHz());
    auto* out = static_cast<uint32_t*>(buffers[0]);
    size_t count = 0;
    while (true) {
      const int64_t untilGap = gaps_.empty() ? INT64_MAX : gaps_.begin()->first - next_;
      for (int64_t left = std::min<int64_t>(room - count, untilGap); left > 0; left--) out[count++] = next_++;
      cutShort_ = count < room;
      if (!cutShort_ || !readsAcrossGaps()) break;
      skipGap();
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(startSeconds_ + next_ / rateHz_ - nowSeconds()));
    return count;
  }

 protected:
  static constexpr double FASTEST_HZ = 61.44e6;

  virtual int64_t queueSamples(const Kwargs& streamArgs) = 0;
  virtual bool reportsOverflow(bool /*gapCutReadShort*/) const { return false; }
  virtual bool readsAcrossGaps() const { return false; }
  virtual double stampRateHz() const { return rateHz_; }
  bool fitsUsbfs(int64_t bytes) const { return bytes < bench_.number("usbfsBytes", 16 << 20); }

  BenchTop& bench_;
  double rateHz_ = 1e6;
  bool failsToRead_ = false;

 private:
  // A radio's time runs from when it was powered, here a week ago.
  static constexpr long long POWERED_NS = 604'800'000'000'000;

  bool skipGap() {
    const auto gap = gaps_.find(next_);
    if (gap == gaps_.end()) return false;
    bench_.log("lost", {{"samples", gap->second}});
    next_ += gap->second;
    gaps_.erase(gap);
    return true;
  }

  std::map<int64_t, int64_t> gaps_;
  int64_t depth_ = 0, next_ = 0;
  double startSeconds_ = 0;
  bool cutShort_ = false;
};

// A B200 advertises only what its present master clock divides to, and sizes its buffers when it is opened.
class Uhd : public Driver {
 public:
  Uhd(BenchTop& bench, const Kwargs& args)
      : Driver(bench), frames_(whole(args, "num_recv_frames", 16)), fixedHz_(whole(args, "master_clock_rate", 0)) {
    if (!fitsUsbfs(frames_ * 8176)) throw std::runtime_error("submit failed: LIBUSB_ERROR_NO_MEM");
    rateHz_ = 16e6;
  }
  SoapySDR::RangeList getSampleRateRange(int, size_t) const override {
    const double clockHz = fixedHz_ > 0 ? fixedHz_ : rateHz_;
    return {{clockHz / 4, clockHz / 4}, {clockHz / 2, clockHz / 2}, {clockHz, clockHz}};
  }
  void setSampleRate(int, size_t, double hz) override {
    if (fixedHz_ == 0 && hz > FASTEST_HZ) throw std::runtime_error("no master clock gives that rate");
    rateHz_ = fixedHz_ > 0 ? fixedHz_ / std::max(1L, std::lround(fixedHz_ / hz)) : hz;
  }

 private:
  int64_t queueSamples(const Kwargs&) override { return frames_ * 2040; }
  bool reportsOverflow(bool) const override { return true; }

  const int64_t frames_;
  const double fixedHz_;
};

// A bladeRF accepts more transfers than may be pending, and fails when it is read.
class BladeRf : public Driver {
 public:
  using Driver::Driver;

 private:
  int64_t queueSamples(const Kwargs& args) override {
    const int64_t count = whole(args, "buffers", 32), each = whole(args, "buflen", 4096);
    const int64_t pending = whole(args, "transfers", std::min<int64_t>(count / 2, 32));
    if (pending >= count) throw std::runtime_error("too few buffers");
    failsToRead_ = !fitsUsbfs(4 * pending * each);
    return (count - pending) * each;
  }
  bool reportsOverflow(bool gapCutReadShort) const override { return gapCutReadShort; }
};

// A LimeSDR's rate is a little off, as its synthesizer makes it, while its timestamps go by the rate asked for. A gap
// shows only in the next read's timestamp.
class Lime : public Driver {
 public:
  Lime(BenchTop& bench, const Kwargs& args) : Driver(bench), fifo_(whole(args, "rxBufferLength", 1 << 22)) {}
  void setSampleRate(int, size_t, double hz) override { rateHz_ = std::min(hz, FASTEST_HZ) - ERROR_HZ; }

 private:
  int64_t queueSamples(const Kwargs& args) override { return whole(args, "bufferLength", fifo_); }
  bool readsAcrossGaps() const override { return true; }

  double stampRateHz() const override { return rateHz_ + ERROR_HZ; }

  static constexpr double ERROR_HZ = 14;
  const int64_t fifo_;
};

// A driver that the station does not know, and that advertises how to ask it for more buffers.
class Unheard : public Driver {
 public:
  using Driver::Driver;
  SoapySDR::ArgInfoList getStreamArgsInfo(int, size_t) const override {
    SoapySDR::ArgInfo mode, count;
    mode.key = "mode";
    mode.options = {"fast", "safe"};
    count.key = "numBuffers";
    count.value = "4";
    count.range = {2, 400};
    return {mode, count};
  }
  size_t getStreamMTU(SoapySDR::Stream*) const override { return 8192; }

 private:
  int64_t queueSamples(const Kwargs& args) override {
    const int64_t count = whole(args, "numBuffers", 4);
    if (count > 400 || !fitsUsbfs(count * 8192 * 4)) throw std::runtime_error("too many buffers");
    return count * 8192;
  }
};

inline SoapySDR::Device* make(BenchTop& bench, const Kwargs& args) {
  const std::string driver = bench.text("driver");
  if (driver == "uhd") return new Uhd(bench, args);
  if (driver == "bladerf") return new BladeRf(bench);
  if (driver == "lime") return new Lime(bench, args);
  return new Unheard(bench);
}

}  // namespace habits
