// The C++ form of sunzi/mod_plan.h.
#ifndef SUNZI_MOD_PLAN_HPP
#define SUNZI_MOD_PLAN_HPP

#include <sunzi/basis.hpp>

namespace sunzi {
inline namespace v1 {

class ModPlan {
public:
  // The basis must outlive the plan.
  ModPlan(const Basis &basis, const mpz_class &modulus)
      : handle_(detail::owned(sunzi_mod_plan_create, modulus.get_mpz_t(), basis.get())), count_(basis.count()) {}
  ModPlan(const Basis &&, const mpz_class &) = delete;

  [[nodiscard]] const sunzi_mod_plan *get() const noexcept { return handle_.get(); }

  void reconstruct(Span<mpz_class> xs, const Laid<const void> &residues, Range range = Range::Unsigned) const {
    detail::check(sunzi_reconstruct_mod(detail::adjacent(xs), residues.data(count_, xs.size()), residues.layout(),
                                        xs.size(), static_cast<sunzi_range>(range), get()));
  }
  void reconstruct_limbs(Span<mp_limb_t> xs, std::size_t limbs, const Laid<const void> &residues,
                         Range range = Range::Unsigned) const {
    const std::size_t n = detail::magnitudes(xs.size(), limbs, 0);
    detail::check(sunzi_reconstruct_mod_limbs(xs.data(), limbs, residues.data(count_, n), residues.layout(), n,
                                              static_cast<sunzi_range>(range), get()));
  }

private:
  detail::Owner<sunzi_mod_plan> handle_;
  std::size_t count_;
};

class Stream {
public:
  // The plan must outlive the stream.
  Stream(const ModPlan &plan, std::size_t length)
      : handle_(detail::owned(sunzi_stream_create, length, plan.get())), length_(length) {}
  Stream(const ModPlan &&, std::size_t) = delete;

  [[nodiscard]] sunzi_stream *get() noexcept { return handle_.get(); }

  void put(const Laid<const void> &residues, std::size_t index) {
    detail::check(sunzi_stream_put(get(), residues.data(1, length_), residues.layout(), index));
  }
  void values(Span<mpz_class> xs, std::size_t first = 0) const {
    detail::check(sunzi_stream_get(detail::adjacent(xs), first, xs.size(), handle_.get()));
  }
  [[nodiscard]] std::vector<mpz_class> values() const {
    std::vector<mpz_class> xs(length_);
    values(xs);
    return xs;
  }

private:
  detail::Owner<sunzi_stream> handle_;
  std::size_t length_;
};

} // namespace v1
} // namespace sunzi

#endif
