// A SoapySDR driver module for a radio like a bladeRF: 12-bit samples by the clock, and a buffer that overflows.
//
// Knobs: unplugged, mute, held (reads find nothing while the buffer fills), share, stamps, busy, maxRateHz, fullScale.
// The knob `driver` puts one of those in driver-habits.h in its place.
#include <SoapySDR/Errors.h>
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <thread>

#include "antenna.h"
#include "driver-habits.h"

namespace {

BenchTop bench;

// The satellite goes on sending while the radio is closed or unplugged.
struct Sky {
  std::string run = "none";
  double epoch = 0;
  int64_t delivered = -1;
  std::unique_ptr<Antenna> antenna;
} sky;

void sleepSeconds(double seconds) { std::this_thread::sleep_for(std::chrono::duration<double>(seconds)); }

class StandIn : public SoapySDR::Device {
 public:
  using Names = std::vector<std::string>;

  StandIn() {
    if (bench.on("unplugged")) throw std::runtime_error("no such device");
    if (bench.on("busy")) throw std::runtime_error("device is busy");
    bench.log("open");
  }
  ~StandIn() override { bench.log("close"); }

  Names listAntennas(int, size_t) const override { return {"RX1", "RX2"}; }
  Names listGains(int, size_t) const override { return {"LNA", "PGA"}; }
  Names getStreamFormats(int, size_t) const override { return {"CS16"}; }
  SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{70e6, 6000e6}}; }
  SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{1.5e6, 28e6}}; }
  SoapySDR::RangeList getSampleRateRange(int, size_t) const override {
    return {{1e6, bench.number("maxRateHz", 61.44e6)}};
  }
  double getSampleRate(int, size_t) const override { return rateHz_; }

  SoapySDR::Range getGainRange(int, size_t, const std::string& name) const override {
    return name == "LNA" ? SoapySDR::Range(0, 30, 3) : SoapySDR::Range(-12, 42);
  }

  std::string getNativeStreamFormat(int, size_t, double& fullScale) const override {
    fullScale = bench.number("fullScale", 2048);
    return "CS16";
  }

  void setSampleRate(int direction, size_t, double hz) override { set(direction, "rate", rateHz_ = hz); }
  void setBandwidth(int direction, size_t, double hz) override { set(direction, "bandwidth", hz); }
  void setAntenna(int direction, size_t, const std::string& name) override { set(direction, name, 1); }
  void setGain(int direction, size_t, const std::string& name, double db) override {
    set(direction, name, gains_[name] = db);
  }
  void setFrequency(int direction, size_t, double hz, const SoapySDR::Kwargs&) override {
    set(direction, "frequency", tunedHz_ = hz);
  }
  void writeSetting(const std::string& key, const std::string& value) override {
    set(SOAPY_SDR_RX, key, value == "true");
  }

  SoapySDR::Stream* setupStream(int direction, const std::string& format, const std::vector<size_t>&,
                                const SoapySDR::Kwargs&) override {
    if (format != "CS16") throw std::runtime_error("no such format");
    set(direction, "stream", 1);
    return reinterpret_cast<SoapySDR::Stream*>(this);
  }

  int activateStream(SoapySDR::Stream*, int, long long, size_t) override {
    if (sky.run != bench.text("run")) sky = {bench.text("run"), 0, -1, std::make_unique<Antenna>(bench, rateHz_)};
    if (sky.epoch == 0) bench.log("epoch", {{"seconds", sky.epoch = nowSeconds()}});
    next_ = taken();
    return 0;
  }

  int readStream(SoapySDR::Stream*, void* const* buffers, size_t samples, int& flags, long long& timeNs,
                 long timeoutUs) override {
    if (bench.on("unplugged")) throw std::runtime_error("no such device");
    if (bench.on("mute") || bench.on("held")) {
      sleepSeconds(timeoutUs / 1e6);
      return SOAPY_SDR_TIMEOUT;
    }
    if (taken() - next_ > BUFFER_SAMPLES) {
      next_ = taken();
      return SOAPY_SDR_OVERFLOW;
    }
    sleepSeconds((next_ + int64_t(samples) - taken()) / rateHz_);
    sky.antenna->hear(next_, samples, tunedHz_, gains_["LNA"] + gains_["PGA"], bench.number("fullScale", 2048),
                      static_cast<int16_t*>(buffers[0]));
    flags = bench.on("stamps") ? SOAPY_SDR_HAS_TIME : 0;
    timeNs = std::llround(next_ * 1e9 / rateHz_);
    if (sky.delivered >= 0 && next_ > sky.delivered) bench.log("lost", {{"samples", next_ - sky.delivered}});
    sky.delivered = next_ + samples;
    next_ += samples / bench.number("share", 1);
    return samples;
  }

 private:
  // 16 MiB, which is all that Linux lets a USB driver have pending.
  static constexpr int64_t BUFFER_SAMPLES = 1 << 22;

  int64_t taken() const { return (nowSeconds() - sky.epoch) * rateHz_; }

  static void set(int direction, const std::string& name, double value) {
    bench.log("set", {{"direction", direction}, {"value", value}}, {{"name", name}});
  }

  double rateHz_ = 1e6, tunedHz_ = 0;
  std::map<std::string, double> gains_;
  int64_t next_ = 0;
};

SoapySDR::KwargsList find(const SoapySDR::Kwargs& args) {
  if (!bench.text("driver").empty()) return {};
  if (bench.on("unplugged") || (args.count("serial") && args.at("serial") != "5e71a1")) return {};
  return {{{"label", "Stand-in radio"}, {"serial", "5e71a1"}}};
}

SoapySDR::Device* make(const SoapySDR::Kwargs&) { return new StandIn; }

const SoapySDR::Registry registry("standin", find, make, SOAPY_SDR_ABI_VERSION);

template <const char* name>
SoapySDR::KwargsList findNamed(const SoapySDR::Kwargs&) {
  if (bench.text("driver") != name) return {};
  return {{{"label", std::string("Stand-in ") + name}}};
}

SoapySDR::Device* makeNamed(const SoapySDR::Kwargs& args) { return habits::make(bench, args); }

constexpr char UHD[] = "uhd", BLADERF[] = "bladerf", LIME[] = "lime", PLUTO[] = "plutosdr", UNHEARD[] = "unheard";
const SoapySDR::Registry named[] = {{UHD, findNamed<UHD>, makeNamed, SOAPY_SDR_ABI_VERSION},
                                    {BLADERF, findNamed<BLADERF>, makeNamed, SOAPY_SDR_ABI_VERSION},
                                    {LIME, findNamed<LIME>, makeNamed, SOAPY_SDR_ABI_VERSION},
                                    {PLUTO, findNamed<PLUTO>, makeNamed, SOAPY_SDR_ABI_VERSION},
                                    {UNHEARD, findNamed<UNHEARD>, makeNamed, SOAPY_SDR_ABI_VERSION}};

}  // namespace
