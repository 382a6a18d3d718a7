// A table that its first user builds, while others wait. If that user never comes back, or takes far too long, the next
// builds it too, and the first to finish wins.
#pragma once

#include "support/turn.hpp"

#include <memory>

namespace sunzi {

template <class T> class Lazy {
public:
  Lazy() = default;
  ~Lazy() { delete ready_.load(); }
  Lazy(const Lazy &) = delete;
  Lazy &operator=(const Lazy &) = delete;

  // Null until it is built.
  [[nodiscard]] const T *peek() const { return ready_.load(std::memory_order_acquire); }

  // make() gives a std::unique_ptr. If it throws, the next caller tries again. A table for many moduli gets more time,
  // so that it is not built twice beyond the memory budget.
  template <class Make> const T &get(std::size_t moduli, const Make &make) const {
    const T *ready = peek();
    return ready != nullptr ? *ready : build(moduli, make);
  }

  // For the owner, before it shares this object.
  void set(std::unique_ptr<const T> built) { delete ready_.exchange(built.release()); }

private:
  // Some times what any table takes.
  static constexpr std::chrono::microseconds patience_per_modulus{10};

  template <class Make> [[gnu::noinline]] const T &build(std::size_t moduli, const Make &make) const {
    const Turn::Holder holder(turn_, Turn::Overdue::take_over, Turn::usual_patience + moduli * patience_per_modulus);
    if (const T *none = nullptr; peek() == nullptr)
      if (const T *built = make().release(); !ready_.compare_exchange_strong(none, built))
        delete built;
    return *peek();
  }

  mutable std::atomic<const T *> ready_ = nullptr;
  mutable Turn turn_;
};

} // namespace sunzi
