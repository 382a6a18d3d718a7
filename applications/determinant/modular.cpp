// The remaindering loop whose black box is an elimination modulo a prime, on the CPU or on a device. It steps the
// builder itself, a group of primes at a time, so that long entries go through a batch reduction.
#include "applications/determinant/methods.hpp"

#include "cra/builder.hpp"
#include "kernels/basis/runs.hpp"
#include "kernels/gpu/gpu.hpp"
#include "kernels/matrix/kernels.hpp"

namespace sunzi::applications {
namespace {

using cra::Builder;
using cra::Goal;

// Of the bound and the scale. Beyond this, good half-word primes would grow scarce.
constexpr Word most_half_word_bits = Word{1} << 20;

const matrix::Kernels &kernels_for(const ScaledMatrix &a) {
  const matrix::TierKernels &all = SUNZI_ACTIVE(matrix_kernels);
  const size_t ratio = a.scale != nullptr                            ? costs::fraction_order_ratio
                       : a.bound_bits > a.order * matrix::entry_bits ? costs::long_entry_order_ratio
                                                                     : 1;
  const bool halves = all.half_words != nullptr && a.order > costs::tuned().most_whole_word_order * ratio &&
                      a.bound_bits + (a.scale != nullptr ? bit_count(a.scale) : 0) <= most_half_word_bits;
  return halves ? *all.half_words : all.words;
}

Goal goal_for(const ScaledMatrix &a, Word certainty) {
  // A look costs about the bound's length, and an image the cube of the order. The cheaper look may follow every prime.
  const sunzi_termination early = a.order * a.order >= a.bound_bits / a.order ? SUNZI_EARLIEST : SUNZI_AMORTISED;
  return {.length = 1,
          .rational = false,
          .num_bits = a.bound_bits,
          .den_bits = 1,
          .termination = certainty != 0 ? early : SUNZI_AT_BOUND,
          .certainty = certainty};
}

std::vector<Word> next_primes(Builder &builder, size_t most) {
  std::vector<Word> primes;
  while (primes.size() < most && (primes.empty() || primes.back() != 0))
    primes.push_back(builder.next());
  std::erase(primes, 0);
  return primes;
}

// An image is the determinant before the scale, or the prime itself if that divides a denominator. `scales` has the
// scale's residues, or is null if those are cheap enough one at a time.
void hand_in(Builder &builder, const ScaledMatrix &a, std::span<const Word> primes, const Word *images,
             const Word *scales = nullptr) {
  for (size_t k = 0; k < primes.size() && !builder.is_done(); ++k) {
    const Word scale = scales != nullptr ? scales[k] : a.scale != nullptr ? residue_of(a.scale, primes[k]) : 1;
    const Word residue = product_mod(images[k], scale, make_divisor(primes[k]));
    builder.put(images[k] != primes[k] ? SUNZI_IMAGE_GOOD : SUNZI_IMAGE_SKIP, primes[k], &residue, 0);
  }
  builder.report_progress();
}

// A device needs many primes at once to be busy. Under early termination they grow with those already taken.
void run_on_device(Builder &builder, const ScaledMatrix &a, gpu::Device &device) {
  const size_t entries = a.order * a.order;
  const size_t most = lesser(std::clamp(costs::device_group_products / a.order / entries, costs::least_device_primes,
                                        costs::most_device_primes),
                             device.matrices_held(a.order));
  const gpu::GetView nums = [&](size_t k) { return view_of(a.part(k)); };
  const gpu::GetView dens = a.scale != nullptr ? [&](size_t k) { return nums(entries + k); } : gpu::GetView();
  builder.supply().set_modulus_bits(63);
  while (!builder.is_done()) {
    const bool proving = builder.goal().termination == SUNZI_AT_BOUND;
    const std::vector primes =
        next_primes(builder, proving ? most : lesser(most, costs::least_device_primes + builder.prime_count() / 4));
    hand_in(builder, a, primes, device.determinants(primes, a.order, nums, dens).data());
  }
}

class CpuLoop {
public:
  CpuLoop(Builder &builder, const ScaledMatrix &a)
      : builder_(builder), a_(a), entries_(a.order * a.order), parts_(entries_ * (a.scale != nullptr ? 2 : 1)),
        team_(builder.options().threads), kernels_(kernels_for(a)),
        round_(team_.threads() * (builder.goal().termination == SUNZI_AT_BOUND
                                      ? greater(costs::round_products / a.order / entries_, 1)
                                      : 1)),
        group_(round_) {
    builder_.supply().set_modulus_bits(costs::roomy_modulus_bits(kernels_.modulus_bits));
  }

  void run() {
    size_t part_bits = 0;
    for (size_t k = 0; k < parts_; ++k)
      part_bits = greater(part_bits, bit_count(a_.part(k)));
    if (part_bits > matrix::entry_bits) {
      stride_ = matrix::padded_row_words(parts_);
      group_ = group_size(part_bits);
    }
    Buffer words(greater(group_ * stride_, parts_));
    for (size_t k = 0; stride_ == 0 && k < parts_; ++k) {
      mpz_srcptr x = a_.part(k);
      words.data()[k] = mpz_sgn(x) < 0 ? -mpz_getlimbn(x, 0) : mpz_getlimbn(x, 0);
    }
    while (!builder_.is_done())
      run_group(words.data());
  }

private:
  // A basis as long as an entry is the cheapest to reduce by, unless it is too short to fill its kernels.
  size_t group_size(size_t part_bits) {
    const size_t wanted =
        lesser(greater(part_bits, costs::least_prime_group_bits), a_.bound_bits) / builder_.supply().modulus_bits() + 1;
    const size_t affordable = builder_.options().memory_budget_bytes / 8 / stride_;
    return greater(lesser(round_up(wanted, team_.threads()), affordable), 1);
  }

  [[nodiscard]] Word image(const Word *parts, Word prime) const {
    const size_t work_words = round_up(kernels_.determinant_scratch_words(a_.order), cache_line_words);
    Scratch scratch(work_words + (a_.scale != nullptr ? entries_ : 0));
    if (a_.scale == nullptr)
      return kernels_.determinant(parts, a_.order, prime, scratch.data());
    Word *cleared = scratch.data() + work_words;
    const Word dens = kernels_.clear_denominators(cleared, parts, parts + entries_, a_.order, prime, scratch.data());
    return dens == 0 ? prime
                     : product_mod(kernels_.determinant(cleared, a_.order, prime, scratch.data()),
                                   inverse_mod(dens, prime), make_divisor(prime));
  }

  void run_group(Word *words) {
    const std::vector primes = next_primes(builder_, group_);
    std::vector<Word> scales(stride_ != 0 && a_.scale != nullptr ? primes.size() : 0);
    if (stride_ != 0) {
      const PlannedBasis basis(primes, builder_.options());
      reduce_runs(WordRows{words, stride_}, parts_, basis, [this](size_t k) { return view_of(a_.part(k)); });
      if (!scales.empty())
        reduce_runs(WordRows{scales.data(), 1}, 1, basis, [this](size_t) { return view_of(a_.scale); });
    }
    std::vector<Word> images(round_);
    for (size_t first = 0; first < primes.size() && !builder_.is_done(); first += round_) {
      const std::span round = std::span(primes).subspan(first, lesser(round_, primes.size() - first));
      team_.for_each(round.size(), [&](size_t k) { images[k] = image(words + (first + k) * stride_, round[k]); });
      hand_in(builder_, a_, round, images.data(), scales.empty() ? nullptr : &scales[first]);
    }
  }

  Builder &builder_;
  const ScaledMatrix &a_;
  size_t entries_, parts_;
  Team team_;
  const matrix::Kernels &kernels_;
  size_t round_, group_; // in primes
  size_t stride_ = 0;    // between their residues; short parts need no reducing, and all primes share them
};

} // namespace

Integer scaled_determinant(const ScaledMatrix &a, Word certainty, const sunzi_options &options) {
  Integer det;
  if (a.bound_bits == 0)
    return det;
  Builder builder(goal_for(a, certainty), options);
  builder.set_patience(UINT64_MAX);
  options.device != nullptr ? run_on_device(builder, a, *options.device) : CpuLoop(builder, a).run();
  mpz_set(det, builder.result().integers[0]);
  return det;
}

} // namespace sunzi::applications
