// The integers of a basis modulo an N of any size. Callers hold a NearestRounding.
#pragma once

#include "kernels/extension/doubts.hpp"
#include "kernels/mul/integers.hpp"

namespace sunzi {

class PlannedModulus {
public:
  // N >= 1 is copied. The basis outlives this.
  PlannedModulus(const PlannedBasis &basis, mpz_srcptr modulus);

  [[nodiscard]] const PlannedBasis &basis() const { return basis_; }
  [[nodiscard]] Limbs modulus() const { return magnitude(modulus_); }
  // These three are in [0, N). The word divides the basis's product P.
  void reduce(mpz_ptr r, mpz_srcptr x) const { modulo_n_.reduce(r, x); }
  void get_cofactor(mpz_ptr r, Word word) const;
  [[nodiscard]] mpz_srcptr minus_product() const { return minus_product_; }

  // open and close are as for fill_slots, on the limbs of N.
  template <class Open, class Close>
  void reconstruct(const Residues &residues, size_t n, sunzi_range range, Open open, Close close) const {
    if (n == 0)
      return;
    const Kernel &kernel = kernel_for(n);
    const size_t threads = threads_for(kernel, n, basis_);
    // The caller's integers grow on the caller's thread.
    for (size_t k = 0; threads > 1 && k < n; ++k)
      open(k);
    for_each_run(kernel, n, threads, [&](size_t first, size_t count, Word *scratch) {
      fill_slots<true>(first, count, modulus().size, open, close, [&](IntegerSlot *slots) {
        reconstruct_group(slots, residues.from(first), count, n - first, range, kernel, scratch);
      });
    });
  }

private:
  struct Kernel : Runs {
    std::unique_ptr<const ModReconstructor> reconstructor; // null if every integer is reconstructed in full
    bool pads;
  };

  [[nodiscard]] const Kernel &kernel_for(size_t n) const;
  [[nodiscard]] std::unique_ptr<const Kernel> make_kernel(bool in_vectors) const;
  void reconstruct_group(IntegerSlot *xs, const Residues &residues, size_t n, size_t ahead, sunzi_range range,
                         const Kernel &kernel, Word *scratch) const;

  const PlannedBasis &basis_;
  Integer modulus_, minus_product_;
  FixedModulus modulo_n_;
  Lazy<Kernel> kernels_[2]; // portable, then in vectors
};

} // namespace sunzi
