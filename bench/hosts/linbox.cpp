// LinBox's whole loop on either builder. The images are stored, so the black box costs only a copy.
#include "bench/hosts/hosts.hpp"

#include <sunzi/adapters/linbox.hpp>

#include <givaro/modular.h>
#include <linbox/algorithms/cra-builder-full-multip.h>
#include <linbox/algorithms/cra-domain.h>

namespace sunzi::bench {
namespace {

using DoubleField = Givaro::Modular<double>;

struct StoredPrimes {
  using UniqueSamplingTag = std::true_type;
  const Givaro::Integer &operator*() const { return *next; }
  void operator++() { ++next; }

  const Givaro::Integer *next;
};

template <class Builder> void run_linbox_loop(std::vector<Givaro::Integer> &xs, const tools::Workload &work) {
  const std::vector<Givaro::Integer> primes(work.moduli.begin(), work.moduli.end());
  auto box = [row = work.rows.data()](auto &image, const DoubleField &) mutable {
    image.resize(host_batch);
    for (double &residue : image)
      residue = static_cast<double>(*row++);
    return LinBox::IterationResult::CONTINUE;
  };
  StoredPrimes source{primes.data()};
  LinBox::ChineseRemainder<Builder>(23.0 * static_cast<double>(primes.size()) - 11)(xs, box, source);
}

void linbox_loop(benchmark::State &state) {
  const tools::Workload work(static_cast<size_t>(state.range(0)), 23, host_batch);
  std::vector<Givaro::Integer> ours, theirs;
  race_host(
      state, host_batch, [&] { run_linbox_loop<linbox::Builder<DoubleField>>(ours, work); },
      [&] { run_linbox_loop<LinBox::CRABuilderFullMultip<DoubleField>>(theirs, work); },
      [&] { return ours == theirs; });
}

BENCHMARK(linbox_loop)->Name("linbox/reconstruct")->Apply(over_moduli);

} // namespace
} // namespace sunzi::bench
