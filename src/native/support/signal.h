// Small things that every stage of the signal path uses.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <vector>

namespace hrd {

constexpr double PI = 3.14159265358979323846;

// std::complex guards every product against NaN, which keeps it out of registers.
struct Complex {
  float re = 0, im = 0;
};

inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex& operator+=(Complex& a, Complex b) { return a = a + b; }
inline Complex operator*(Complex a, float b) { return {a.re * b, a.im * b}; }
inline Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
inline Complex conjugate(Complex a) { return {a.re, -a.im}; }
inline float power(Complex a) { return a.re * a.re + a.im * a.im; }

// Angles are in turns throughout, and frequencies in turns per sample or per symbol.
inline Complex phasor(double turns) {
  const float radians = static_cast<float>(2 * PI * (turns - std::floor(turns)));
  return {std::cos(radians), std::sin(radians)};
}
inline double angle(Complex a) { return std::atan2(a.im, a.re) / (2 * PI); }
inline double wrapped(double turns) { return turns - std::floor(turns + 0.5); }

// Where the parabola through three equally spaced values peaks, from the middle one.
inline double peakOffset(double before, double at, double after) {
  const double curvature = before - 2 * at + after;
  return curvature < 0 ? std::fmax(-1, std::fmin(1, (before - after) / (2 * curvature))) : 0;
}

inline int countOnes(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return static_cast<int>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

inline void prefetchLine([[maybe_unused]] const void* memory) {
#ifdef __GNUC__
  __builtin_prefetch(memory);
#endif
}

constexpr size_t roundUp(size_t count, size_t unit) { return (count + unit - 1) / unit * unit; }

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  CacheLineAllocator() = default;
  template <class U>
  CacheLineAllocator(const CacheLineAllocator<U>&) {}
  T* allocate(size_t count) { return static_cast<T*>(::operator new (count * sizeof(T), std::align_val_t{64})); }
  void deallocate(T* memory, size_t) { ::operator delete (memory, std::align_val_t{64}); }
  bool operator==(const CacheLineAllocator&) const { return true; }
  bool operator!=(const CacheLineAllocator&) const { return false; }
};

template <class T>
using Buffer = std::vector<T, CacheLineAllocator<T>>;

// Working memory only grows: shrinking and growing again would clear it for every block.
template <class T>
T* atLeast(Buffer<T>& buffer, size_t count) {
  if (buffer.size() < count) buffer.resize(count);
  return buffer.data();
}

// Complex 16-bit values, with I and Q in arrays of their own.
struct Rails {
  int16_t *i, *q;
  Rails operator+(ptrdiff_t offset) const { return {i + offset, q + offset}; }
};

class RailBuffer {
 public:
  Rails atLeast(size_t count) { return {hrd::atLeast(i_, count), hrd::atLeast(q_, count)}; }

 private:
  Buffer<int16_t> i_, q_;
};

// Room for a whole block, of which a failed search uses a small part. It is not cleared, and growing drops what it
// held, so the system gives it memory only where it is written.
class UnclearedRails {
 public:
  Rails atLeast(size_t count) {
    if (count_ < count) {
      values_.reset();
      count_ = 0;
      // With a little to spare, since blocks differ by some symbols.
      const size_t larger = roundUp(count + count / 64, 64);
      values_.reset(CacheLineAllocator<int16_t>().allocate(2 * larger));
      count_ = larger;
    }
    return {values_.get(), values_.get() + count_};
  }

 private:
  struct Free {
    void operator()(int16_t* values) const { CacheLineAllocator<int16_t>().deallocate(values, 0); }
  };

  std::unique_ptr<int16_t, Free> values_;
  size_t count_ = 0;
};

}  // namespace hrd
