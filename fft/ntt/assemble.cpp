// Points in reverse order are coefficients 1 to L, where L stands for 0 and lies at bit f. They are joined a run at a
// time; what lies past bit f then goes round to the bottom.
#include "costs/crossovers.hpp"
#include "fft/ntt/layout.hpp"

#include <algorithm>

namespace sunzi::ntt {
namespace {

constexpr size_t most_run_points = 2048, most_tasks = 64;
// A coefficient is below 2^200.
constexpr size_t coefficient_bits = 200, wrapped_limbs = 4;

// What a run of coefficients adds above the limb where the next one starts.
struct Overflow {
  size_t limb;
  mp_limb_t limbs[join_overflow_limbs];
};

class Assembly {
public:
  Assembly(mp_limb_t *r, Window window, const Word *planes, const Layout &layout)
      : r_(r), window_(window), planes_(planes), layout_(layout) {
    for (size_t i = 0; i < layout.primes; ++i)
      scales_[i] = layout.family.roots[i].times(layout.family.joinings[layout.primes - 3].inverse_cofactors[i],
                                                layout.inverse_scale(i));
  }

  // Writes the window's limbs from where coefficient first + 1 starts to where coefficient last + 1 does, as if there
  // were no other coefficients.
  Overflow join(size_t first, size_t last) {
    const size_t length = layout_.grid.length, run = layout_.gap == 0 ? most_run_points : layout_.row_points;
    Overflow overflow{layout_.bit_of(first + 1) / 64, {}};
    for (size_t next = first; first < last; first = next) {
      next = lesser((first | (run - 1)) + 1, last);
      const Word *rows[most_primes];
      for (size_t i = 0; i < layout_.primes; ++i)
        rows[i] = planes_ + i * layout_.plane_words + layout_.start_of_point(length - next);
      mp_limb_t limbs[most_run_points * most_plain_width / 64 + join_slack_limbs];
      layout_.kernels.join(limbs, rows, scales_, layout_.primes, first, next - first, layout_.grid, layout_.family);

      const size_t start = overflow.limb, size = layout_.bit_of(next + 1) / 64 - start;
      add_limbs(limbs, size + join_overflow_limbs, {overflow.limbs, join_overflow_limbs});
      // The last limb of a whole result may be shared with coefficient L.
      write(start, {limbs, next == length ? size + 1 : size});
      if (next == length)
        extract_limbs(wrapped_, wrapped_limbs, {limbs, size + join_overflow_limbs}, layout_.grid.bits - 64 * start);
      overflow.limb += size;
      std::copy_n(limbs + size, join_overflow_limbs, overflow.limbs);
    }
    return overflow;
  }

  void write(size_t start, Limbs x) const {
    const size_t from = greater(start, window_.first), to = lesser(start + x.size, window_.first + window_.count);
    if (from < to)
      std::copy_n(x.data + (from - start), to - from, r_ + (from - window_.first));
  }

  [[nodiscard]] Limbs wrapped() const { return {wrapped_, wrapped_limbs}; }

private:
  mp_limb_t *r_;
  Window window_;
  const Word *planes_;
  const Layout &layout_;
  Word scales_[most_primes];
  mp_limb_t wrapped_[wrapped_limbs] = {};
};

} // namespace

void assemble(mp_limb_t *r, Window window, const Word *planes, const Layout &layout, const Team &team) {
  constexpr size_t grain = 8;
  const Grid &grid = layout.grid;
  const size_t end_limb = window.first + window.count;
  const bool whole = window.count == limbs_for(grid.bits);
  assert(whole || (64 * end_limb <= grid.bits && (window.first == 0 || window.first >= Window::least_skipped)));
  // Coefficients up to `first` add less than one unit to the window, and those past `last` start above it.
  const size_t low_bit = window.first == 0 ? 0 : 64 * window.first - coefficient_bits - 2;
  const auto coefficient_at = [&](size_t bit) {
    return grid.weighted ? bit * grid.length / grid.bits : bit / grid.width;
  };
  const size_t first = coefficient_at(low_bit) / grain * grain;
  const size_t last = lesser(round_up(coefficient_at(64 * end_limb) + 1, grain), grid.length);

  Assembly assembly(r, window, planes, layout);
  // Without a wrap, coefficient L has nothing below it. Its neighbours' limbs are written again if they count.
  if (window.first == 0 && last < grid.length)
    assembly.join(grid.length - grain, grid.length);
  if (window.first == 0)
    r[0] = 0;

  const size_t tasks =
      team.threads() == 1 ? 1 : std::clamp<size_t>((last - first) / costs::least_shared_ntt_points, 1, most_tasks);
  Overflow overflows[most_tasks];
  team.for_each(tasks, [&](size_t k) {
    const auto bound = [&](size_t task) { return first + (last - first) / grain * task / tasks * grain; };
    overflows[k] = assembly.join(bound(k), bound(k + 1));
  });

  if (whole && grid.bits % 64 != 0)
    r[window.count - 1] &= low_mask(grid.bits % 64);
  mp_limb_t carries = 0;
  for (size_t k = 0; k + 1 < tasks; ++k) {
    const size_t at = overflows[k].limb - window.first;
    carries += add_limbs(r + at, window.count - at, {overflows[k].limbs, join_overflow_limbs});
  }
  if (whole) {
    if (grid.bits % 64 != 0) {
      carries = r[window.count - 1] >> grid.bits % 64;
      r[window.count - 1] &= low_mask(grid.bits % 64);
    }
    add_cyclic(r, grid.bits, {&carries, 1});
    add_cyclic(r, grid.bits, assembly.wrapped());
  } else if (window.first == 0) {
    add_limbs(r, window.count, assembly.wrapped());
  }
}

} // namespace sunzi::ntt
