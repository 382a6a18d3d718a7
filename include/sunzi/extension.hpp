// The C++ form of sunzi/extension.h.
#ifndef SUNZI_EXTENSION_HPP
#define SUNZI_EXTENSION_HPP

#include <sunzi/basis.hpp>

namespace sunzi {
inline namespace v1 {

class Extension {
public:
  // The basis must outlive the extension.
  Extension(const Basis &from, Span<const std::uint64_t> moduli, const mpz_class &numerator = 1,
            const mpz_class &denominator = 1)
      : handle_(detail::owned(sunzi_extension_create, moduli.data(), moduli.size(), numerator.get_mpz_t(),
                              denominator.get_mpz_t(), from.get())),
        sources_(from.count()), targets_(moduli.size()) {}
  Extension(const Basis &&, Span<const std::uint64_t>, const mpz_class & = 1, const mpz_class & = 1) = delete;

  [[nodiscard]] const sunzi_extension *get() const noexcept { return handle_.get(); }

  void extend(const Laid<void> &out, const Laid<const void> &residues, std::size_t n,
              Range range = Range::Unsigned) const {
    detail::check(sunzi_extend(out.data(targets_, n), out.layout(), residues.data(sources_, n), residues.layout(), n,
                               static_cast<sunzi_range>(range), get()));
  }

private:
  detail::Owner<sunzi_extension> handle_;
  std::size_t sources_, targets_;
};

} // namespace v1
} // namespace sunzi

#endif
