// A HackRF One as the USB host sees it. It samples by the clock, and loses what finds no read waiting.
//
// Knobs: apiVersion, boardId, and share (the part of its samples that gets through).
#pragma once

#include <libusb-1.0/libusb.h>

#include "antenna.h"

class HackRf {
 public:
  explicit HackRf(BenchTop& bench) : bench_(bench) {}

  bool receiving() const { return receiving_; }

  // Answers a control transfer with the length of its data, or -1 for a stall.
  int control(const libusb_control_setup& setup, uint8_t* data) {
    log(setup, data);
    uint32_t words[10] = {};
    std::memcpy(words, data, std::min<size_t>(setup.wLength, sizeof words));
    switch (setup.bRequest) {
      case 1:
        setMode(setup.wValue);
        return 0;
      case 6:
        rateHz_ = double(words[0]) / words[1];
        return 8;
      case 7:
        filterWidthHz_ = setup.wIndex * 65536.0 + setup.wValue;
        if (receiving_) antenna_->setFilter(filterWidthHz_);
        return 0;
      case 16:
        tunedHz_ = words[0] * 1e6 + words[1];
        return 8;
      case 17:
        amplifierDb_ = 11 * setup.wValue;
        return 0;
      case 19:
        lnaDb_ = setup.wIndex;
        return reply(data, {uint8_t(lnaDb_ <= 40 && lnaDb_ % 8 == 0)});
      case 20:
        vgaDb_ = setup.wIndex;
        return reply(data, {uint8_t(vgaDb_ <= 62 && vgaDb_ % 2 == 0)});
      case 14:
        return reply(data, {uint8_t(bench_.number("boardId", 2))});
      case 18:
        return reply<uint32_t>(data, {0xa000cb3c, 0x005e4f4c, 0, 0, 0x457863dc, 0x2b3f21c7});
      case 41:
        return bench_.number("apiVersion", 0x106) < 0x106
                   ? -1
                   : reply<uint32_t>(data, {2, 2, 0, 0, shortfalls_, 0, 0, 0, 0, 0});
      case 23:
      case 29:
        return 0;
      default:
        return -1;
    }
  }

  // Gives a read that is queued now its place in the stream.
  int64_t assign(int samples) {
    const int64_t oldestKept = int64_t((nowSeconds() - epoch_) * rateHz_) - BUFFER_SAMPLES;
    const int64_t first = std::max<int64_t>(next_ + samples * (1 / bench_.number("share", 1) - 1), oldestKept);
    if (first > next_) shortfalls_++;
    next_ = first + samples;
    return first;
  }

  double timeOf(int64_t sample) const { return epoch_ + sample / rateHz_; }

  void fill(int64_t first, int samples, uint8_t* out) {
    if (delivered_ >= 0 && first > delivered_) bench_.log("lost", {{"samples", first - delivered_}});
    delivered_ = first + samples;
    antenna_->hear(first, samples, tunedHz_, amplifierDb_ + lnaDb_ + vgaDb_, 128, reinterpret_cast<int8_t*>(out));
  }

 private:
  static constexpr int BUFFER_SAMPLES = 16384;

  template <class Value = uint8_t>
  static int reply(uint8_t* data, std::initializer_list<Value> values) {
    std::memcpy(data, values.begin(), values.size() * sizeof(Value));
    return values.size() * sizeof(Value);
  }

  // The satellite goes on sending while the radio is off or unplugged, so the clock starts only once.
  void setMode(int mode) {
    receiving_ = mode == 1;
    if (!receiving_) return;
    if (run_ != bench_.text("run")) {
      run_ = bench_.text("run");
      antenna_ = std::make_unique<Antenna>(bench_, rateHz_);
      antenna_->setFilter(filterWidthHz_);
      epoch_ = nowSeconds();
      bench_.log("epoch", {{"seconds", epoch_}});
      delivered_ = -1;
    }
    antenna_->setFilter(filterWidthHz_);
    next_ = (nowSeconds() - epoch_) * rateHz_;
    shortfalls_ = 0;
  }

  void log(const libusb_control_setup& setup, const uint8_t* data) {
    std::string hex;
    for (int at = 0; at < setup.wLength && !(setup.bmRequestType & LIBUSB_ENDPOINT_IN); at++)
      hex += {"0123456789abcdef"[data[at] >> 4], "0123456789abcdef"[data[at] & 15]};
    bench_.log("control",
               {{"bmRequestType", setup.bmRequestType},
                {"bRequest", setup.bRequest},
                {"wValue", setup.wValue},
                {"wIndex", setup.wIndex},
                {"wLength", setup.wLength}},
               {{"dataHex", hex}});
  }

  BenchTop& bench_;
  std::unique_ptr<Antenna> antenna_;
  std::string run_ = "none";
  bool receiving_ = false;
  double rateHz_ = 10e6, filterWidthHz_ = 7.5e6, tunedHz_ = 0, epoch_ = 0;
  int amplifierDb_ = 0, lnaDb_ = 0, vgaDb_ = 0;
  int64_t next_ = 0, delivered_ = -1;
  uint32_t shortfalls_ = 0;
};
