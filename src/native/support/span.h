// A pointer with a length.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

namespace hrd {

// A view of the caller's buffer; C++17 has no std::span.
template <class T>
class Span {
 public:
  Span() = default;
  Span(T* data, size_t size) : data_(data), size_(size) {}
  template <class Container, class = decltype(std::declval<Container&>().data())>
  Span(Container&& container) : data_(container.data()), size_(container.size()) {}

  T* data() const { return data_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t index) const { return data_[index]; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  Span sub(size_t start, size_t count) const { return {data_ + start, count}; }

 private:
  T* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace hrd
