#include "bench/tune/conversion.hpp"

#include "bench/operands.hpp"
#include "kernels/basis/runs.hpp"
#include "support/buffer.hpp"

namespace sunzi::bench {
namespace {

class Copies {
public:
  Copies(const PlannedBasis &basis, size_t n, size_t most_limbs, size_t scratch_words)
      : n_(n), limbs_(basis.limbs()),
        x_(as_integer(random_limbs(lesser(limbs_, most_limbs))) % mpz_class(basis.product())), out_limbs_(n * limbs_),
        out_residues_(n * basis.moduli().size()), views_(n, view_of(x_.get_mpz_t())), scratch_(scratch_words) {
    for (const uint64_t m : basis.moduli())
      residues_.insert(residues_.end(), n, mpz_fdiv_ui(x_.get_mpz_t(), m));
    for (size_t k = 0; k < n; ++k)
      slots_.push_back({&out_limbs_[k * limbs_], false});
  }

  void run(const Reducer &converter) { converter.reduce(out_residues_.data(), n_, views_.data(), n_, scratch_.data()); }
  void run(const Reconstructor &converter) {
    converter.reconstruct(slots_.data(), residues_.data(), n_, n_, SUNZI_UNSIGNED, scratch_.data());
  }

  [[nodiscard]] bool is_correct(const Reducer & /*converter*/) const { return out_residues_ == residues_; }
  [[nodiscard]] bool is_correct(const Reconstructor & /*converter*/) const {
    return as_integer({slots_.back().limbs, slots_.back().limbs + limbs_}) == x_;
  }

private:
  size_t n_, limbs_;
  mpz_class x_;
  std::vector<uint64_t> residues_, out_limbs_, out_residues_;
  std::vector<IntegerView> views_;
  std::vector<IntegerSlot> slots_;
  Buffer scratch_;
};

} // namespace

AnyConverter first_converter(const std::shared_ptr<const PlannedBasis> &basis, LaneJob job) {
  if (job.reducing)
    return std::shared_ptr<const Reducer>(basis, basis->first_route<Reducer>(job.batch).converter);
  return std::shared_ptr<const Reconstructor>(basis, basis->first_route<Reconstructor>(job.batch).converter);
}

tools::Entrant converting(const PlannedBasis &basis, const AnyConverter &converter, bool batch, size_t most_limbs) {
  const size_t n = batch ? batch_grain : 1;
  const auto enter = [&](const auto &typed) {
    const auto copies = std::make_shared<Copies>(basis, n, most_limbs, typed->scratch_words(n));
    return tools::Entrant{"sunzi", [=] { copies->run(*typed); }, [=] { return copies->is_correct(*typed); }};
  };
  return std::visit(enter, converter);
}

} // namespace sunzi::bench
