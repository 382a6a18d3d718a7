// Builds the tables on the host, and hands them to the device as read-only buffers.
#include "kernels/gpu/tables.hpp"

#include "support/mpz.hpp"

#include <algorithm>
#include <cmath>

namespace sunzi::gpu {
namespace {

// The same at every level, and at most 256.
size_t arity_for(size_t count) {
  const size_t levels = greater(ceil_div(bit_length(count - 1), 8), 1);
  size_t arity = 1;
  while (std::pow(static_cast<double>(arity), static_cast<double>(levels)) + 0.5 < static_cast<double>(count))
    ++arity;
  return arity;
}

} // namespace

bool are_narrow(std::span<const Word> moduli) {
  return std::ranges::all_of(moduli, [](Word m) { return m <= Word{1} << 32; });
}

ModulusTables::ModulusTables(const Program &program, std::span<const Word> all, const Word *weights, size_t limbs)
    : count(all.size()), span(limbs), is_narrow(are_narrow(all)) {
  std::vector<Word> constants, rows;
  for (size_t i = 0; i < count; ++i) {
    const Divisor d = make_divisor(all[i]);
    constants.insert(constants.end(), {all[i], d.reciprocal, weights != nullptr ? weights[i] : 0});
    for (Word j = 0, power = shifted_one(d); j <= span; ++j, power = shifted_remainder(join_words(power, 0), d))
      rows.push_back(power >> d.shift);
  }
  moduli = program.allocate(constants.size(), constants.data());
  powers = program.allocate(rows.size(), rows.data());
}

CofactorTree::CofactorTree(const Program &program, std::span<const Word> moduli, const ModulusTables &tables,
                           size_t budget_bytes)
    : sum_rows(moduli.size()) {
  const size_t arity = arity_for(moduli.size());
  std::vector<Integer> children;
  for (const Word &m : moduli)
    children.emplace_back(Limbs{&m, 1});
  Integer term;
  size_t bytes = ModulusTables::bytes(tables.count, tables.span);
  for (size_t covered = arity; levels.empty() || children.size() > 1; covered *= arity) {
    Level level{
        children.size(), arity, levels.empty() ? 1 : levels.back().limbs, 0, {}, levels.empty() && tables.is_narrow};
    std::vector<Integer> parents(level.nodes());
    for (size_t k = 0; k < children.size(); ++k) {
      mpz_ptr parent = parents[k / arity];
      k % arity == 0 ? mpz_set(parent, children[k]) : mpz_mul(parent, parent, children[k]);
      // A sum is below its product times the number of its moduli.
      level.limbs = greater(level.limbs, limbs_for(bit_count(parent) + bit_length(covered - 1)));
    }
    bytes += 8 * (level.children + 3) * level.limbs;
    if (bytes > budget_bytes)
      fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; the device's tables need at least %zu", budget_bytes,
           bytes);
    std::vector<Word> rows(level.children * level.limbs);
    for (size_t k = 0; k < children.size(); ++k) {
      mpz_divexact(term, parents[k / arity], children[k]);
      copy_limbs(&rows[k * level.limbs], level.limbs, magnitude(term));
    }
    cofactors.push_back(program.allocate(rows.size(), rows.data()));
    level.cofactors = {{cofactors.back().get(), 0}, arity * level.limbs, level.limbs};
    sum_rows = greater(sum_rows, level.rows());
    column_rows = greater(column_rows, 3 * level.rows());
    levels.push_back(level);
    children = std::move(parents);
  }
}

} // namespace sunzi::gpu
