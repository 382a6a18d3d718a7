// The C++ form of the reconstructions in sunzi/rational.h. Where there is no solution, they give no value.
#ifndef SUNZI_RATIONAL_HPP
#define SUNZI_RATIONAL_HPP

#include <sunzi/core.hpp>

#include <optional>
#include <vector>

namespace sunzi {
inline namespace v1 {

// One that is left out is floor(sqrt((m - 1) / 2)).
struct RationalBounds {
  std::optional<mpz_class> max_num, max_den;
};

struct TolerantFraction {
  mpq_class value;
  mpz_class wrong;
};

namespace detail {

inline mpz_srcptr or_null(const std::optional<mpz_class> &x) { return x ? x->get_mpz_t() : nullptr; }

template <class T> std::optional<T> if_solved(sunzi_status status, T &value) {
  if (status == SUNZI_NO_SOLUTION)
    return std::nullopt;
  check(status);
  return std::move(value);
}

} // namespace detail

[[nodiscard]] inline std::optional<mpq_class> rational_reconstruct(const mpz_class &u, const mpz_class &m,
                                                                   const RationalBounds &bounds = {}) {
  mpq_class q;
  return detail::if_solved(sunzi_rational_reconstruct(q.get_mpq_t(), u.get_mpz_t(), m.get_mpz_t(),
                                                      detail::or_null(bounds.max_num), detail::or_null(bounds.max_den)),
                           q);
}

[[nodiscard]] inline std::optional<std::vector<mpq_class>>
rational_reconstruct_vector(Span<const mpz_class> us, const mpz_class &m, const RationalBounds &bounds = {}) {
  std::vector<mpq_class> qs(us.size());
  return detail::if_solved(sunzi_rational_reconstruct_vector(
                               detail::adjacent_rationals(Span<mpq_class>(qs)), detail::adjacent(us), us.size(),
                               m.get_mpz_t(), detail::or_null(bounds.max_num), detail::or_null(bounds.max_den)),
                           qs);
}

[[nodiscard]] inline std::optional<TolerantFraction>
rational_reconstruct_tolerant(const mpz_class &u, const mpz_class &m, const RationalBounds &bounds = {}) {
  TolerantFraction q;
  return detail::if_solved(sunzi_rational_reconstruct_tolerant(q.value.get_mpq_t(), q.wrong.get_mpz_t(), u.get_mpz_t(),
                                                               m.get_mpz_t(), detail::or_null(bounds.max_num),
                                                               detail::or_null(bounds.max_den)),
                           q);
}

[[nodiscard]] inline std::optional<mpq_class> rational_reconstruct_unbounded(const mpz_class &u, const mpz_class &m,
                                                                             std::size_t margin_bits) {
  mpq_class q;
  return detail::if_solved(
      sunzi_rational_reconstruct_unbounded(q.get_mpq_t(), u.get_mpz_t(), m.get_mpz_t(), margin_bits), q);
}

} // namespace v1
} // namespace sunzi

#endif
