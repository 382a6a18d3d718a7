// The complex transform against integer arithmetic, and its error against the bound of fft/complex/bound.hpp.
#include "fft/complex/matrix.hpp"
#include "tests/reference.hpp"

#include <bit>
#include <cmath>
#include <numbers>

using namespace sunzi;
using namespace sunzi::tests;
using complex::Format;

namespace {

using Digits = std::vector<int64_t>;
using Polynomials = std::vector<Digits>;

struct Exact {
  mpf_class re{0, 256}, im{0, 256};
};
Exact operator*(const Exact &a, const Exact &b) {
  return {{a.re * b.re - a.im * b.im, 256}, {a.re * b.im + a.im * b.re, 256}};
}
// The one in the upper half plane, of a number on the unit circle.
Exact square_root(const Exact &a) {
  return {{(a.im < 0 ? -1 : 1) * sqrt((1 + a.re) / 2), 256}, {sqrt((1 - a.re) / 2), 256}};
}

// `r` is the node's.
void check_roots(const complex::RootGroup *groups, size_t nodes, size_t node, const Exact &r) {
  if (node >= nodes)
    return;
  const Exact s = square_root(r), i{{0, 256}, {1, 256}};
  Exact power = s;
  for (const auto &parts : groups[node / 8].part) {
    const mpf_class re(power.re - parts[0][node % 8], 256), im(power.im - parts[1][node % 8], 256);
    REQUIRE_MESSAGE(mpf_class(sqrt(re * re + im * im)).get_d() < complex::root_error, "node ", node);
    REQUIRE((std::fmod(parts[0][node % 8], 0x1p-63) == 0 && std::fmod(parts[1][node % 8], 0x1p-63) == 0));
    power = power * s;
  }
  check_roots(groups, nodes, 2 * node, s);
  check_roots(groups, nodes, 2 * node + 1, s * i);
}

// The sum of the products modulo X^length + 1.
Digits schoolbook(const Polynomials &xs, const Polynomials &ts, size_t length) {
  Digits sum(length);
  for (size_t j = 0; j < xs.size(); ++j)
    for (size_t a = 0; a < xs[j].size(); ++a)
      for (size_t b = 0; b < ts[j].size(); ++b)
        sum[(a + b) % length] += (a + b < length ? xs[j][a] : -xs[j][a]) * ts[j][b];
  return sum;
}

// In every lane.
void put_digits(Word *spectrum, const Digits &digits, size_t points) {
  const size_t lanes = complex::active_kernels().lanes;
  for (size_t t = 0; t < 2 * points; ++t)
    std::fill_n(spectrum + (t % points * 2 + t / points) * lanes, lanes,
                std::bit_cast<uint64_t>(t < digits.size() ? static_cast<double>(digits[t]) : 0.0));
}

// One row of a matrix, and its error on given operands.
class Row {
public:
  Row(const Format &format, size_t operand_digits, const Polynomials &entries)
      : points_(format.points), entries_(entries),
        matrix_({format, complex::Lanes::operands, 1, 1, entries.size(), operand_digits}, entries.size(),
                [&](Word *spectrum, complex::Place *places, size_t j) {
                  put_digits(spectrum, entries[j], format.points);
                  places[0] = {0, 0, j};
                  return complex::SpectrumMatrices::Cut{1, entries[j].size()};
                }) {}

  [[nodiscard]] double bound() const { return matrix_.error(); }

  // Columns that start from 0 do not round.
  [[nodiscard]] double error(const Polynomials &xs, const Digits &exact) const {
    const complex::Kernels &kernels = complex::active_kernels();
    Buffer spectra(xs.size() * matrix_.spectrum_words()), scratch(matrix_.scratch_words());
    for (size_t j = 0; j < xs.size(); ++j) {
      put_digits(spectra.data() + j * matrix_.spectrum_words(), xs[j], points_);
      kernels.forward(spectra.data() + j * matrix_.spectrum_words(), points_, xs[j].size());
    }
    std::vector<Word> columns(2 * points_ * kernels.lanes);
    matrix_.multiply(0, spectra.data(), xs.size(), scratch.data(),
                     [&](size_t, Word *sum) { kernels.inverse(columns.data(), sum, points_, complex::Output::add); });
    double worst = 0;
    for (size_t i = 0; i < columns.size(); ++i)
      worst = std::fmax(worst,
                        std::fabs(std::bit_cast<double>(columns[i]) - static_cast<double>(exact[i / kernels.lanes])));
    return worst;
  }
  [[nodiscard]] double error(const Polynomials &xs) const { return error(xs, schoolbook(xs, entries_, 2 * points_)); }

  // Moves single digits by a little, which draws the roundings afresh, and keeps the moves that make the error larger.
  [[nodiscard]] double climbed_error(Polynomials xs, Random &random, size_t steps) const {
    Digits exact = schoolbook(xs, entries_, 2 * points_);
    double worst = error(xs, exact);
    const auto move = [&](size_t j, size_t a, int64_t by) {
      xs[j][a] += by;
      for (size_t b = 0; b < entries_[j].size(); ++b)
        exact[(a + b) % exact.size()] += (a + b < exact.size() ? by : -by) * entries_[j][b];
    };
    for (size_t step = 0; step < steps; ++step) {
      const size_t j = random.between(0, xs.size() - 1), a = random.between(0, xs[j].size() - 1);
      const int64_t by = (xs[j][a] > 0 ? -1 : 1) * static_cast<int64_t>(random.between(1, 16));
      move(j, a, by);
      const double now = error(xs, exact);
      now > worst ? static_cast<void>(worst = now) : move(j, a, -by);
    }
    return worst;
  }

private:
  size_t points_;
  Polynomials entries_;
  complex::SpectrumMatrices matrix_;
};

enum class Pattern { constant, alternating, one_frequency, random_signs };

Polynomials patterned(Pattern pattern, size_t terms, size_t digits, size_t points, int64_t size, Random &random) {
  Polynomials ps(terms, Digits(digits));
  for (Digits &p : ps)
    for (size_t t = 0; t < digits; ++t) {
      const double angle = std::numbers::pi * 11 * static_cast<double>(t) / static_cast<double>(2 * points);
      const bool negative = pattern == Pattern::alternating     ? t % 2 != 0
                            : pattern == Pattern::one_frequency ? std::cos(angle) < 0
                                                                : pattern != Pattern::constant && random.between(0, 1);
      p[t] = (negative ? -1 : 1) * (size - static_cast<int64_t>(random.between(0, 3)));
    }
  return ps;
}

// Operands whose products with the entries all have one sign in one coefficient, which is then as large as can be.
Polynomials matched(const Polynomials &entries, size_t digits, int64_t size) {
  Polynomials xs(entries.size(), Digits(digits));
  for (size_t j = 0; j < xs.size(); ++j)
    for (size_t a = 0; a < digits; ++a)
      xs[j][a] = entries[j][digits - 1 - a] < 0 ? -size : size;
  return xs;
}

// A matrix of monomials times two short or long operands. Each lane has a problem of its own where the layout allows.
void check_monomials(size_t points, complex::Lanes layout, size_t outputs, size_t digits, complex::Output output) {
  using complex::Lanes;
  constexpr size_t terms = 2;
  const complex::Kernels &kernels = complex::active_kernels();
  const size_t lanes = kernels.lanes, length = 2 * points;
  const size_t matrices = layout == Lanes::matrices ? lanes : 1, rows = outputs * (layout == Lanes::rows ? lanes : 1);
  const auto exponent = [&](complex::Place at) { return (37 * at.matrix + 11 * at.row + 23 * at.term + 1) % length; };
  const auto digit = [&](size_t term, size_t lane, size_t t) {
    return t < digits ? static_cast<double>((t * t + 31 * term + (layout == Lanes::rows ? 0 : 7 * lane)) % 201) - 99
                      : 0;
  };
  const auto place_of = [&](size_t t) { return (t % points * 2 + t / points) * lanes; };
  const complex::SpectrumMatrices matrix({{points, 16}, layout, matrices, rows, terms, digits}, matrices * rows * terms,
                                         [&](Word *spectrum, complex::Place *places, size_t k) {
                                           places[0] = {k / terms / rows, k / terms % rows, k % terms};
                                           std::fill_n(spectrum, length * lanes, 0);
                                           spectrum[place_of(exponent(places[0]))] = std::bit_cast<Word>(1.0);
                                           return complex::SpectrumMatrices::Cut{1, length};
                                         });
  const size_t words = matrix.spectrum_words();
  Buffer operands(terms * words), scratch(matrix.scratch_words()), columns(length * lanes);
  for (size_t term = 0; term < terms; ++term) {
    for (size_t i = 0; i < length * lanes; ++i)
      operands.data()[term * words + place_of(i / lanes) + i % lanes] =
          std::bit_cast<Word>(digit(layout == Lanes::rows ? i % lanes : term, i % lanes, i / lanes));
    kernels.forward(operands.data() + term * words, points, digits);
  }
  matrix.multiply(0, operands.data(), terms, scratch.data(), [&](size_t row, Word *sum) {
    std::fill_n(columns.data(), length * lanes, output == complex::Output::add ? complex::empty_column : 0);
    kernels.inverse(columns.data(), sum, points, output);
    size_t wrong = 0;
    for (size_t i = output == complex::Output::set_upper_half ? points * lanes : 0; i < length * lanes; ++i) {
      const size_t t = i / lanes, lane = i % lanes;
      double expected = 0x1.8p52;
      for (size_t term = 0; term < terms; ++term) {
        const size_t e = exponent({lane % matrices, layout == Lanes::rows ? row * lanes + lane : row, term});
        expected += t >= e ? digit(term, lane, t - e) : -digit(term, lane, t + length - e);
      }
      wrong += std::bit_cast<double>(columns.data()[i]) != expected;
    }
    REQUIRE_MESSAGE(wrong == 0, points, " points, ", outputs, " rows, layout ", static_cast<int>(layout));
  });
}

} // namespace

TEST_CASE("the complex transform at every length, and its matrices at every height" * doctest::skip(!has_vectors())) {
  using complex::Lanes, complex::Output;
  for (size_t points = complex::least_points; points <= complex::most_points; points *= 2)
    for (const Output output : {Output::set, Output::set_upper_half, Output::add})
      check_monomials(points, Lanes::operands, 1, output == Output::add ? points : 2 * points, output);
  for (const Lanes layout : {Lanes::operands, Lanes::matrices, Lanes::rows})
    for (size_t outputs = 1; outputs <= complex::most_block_rows; ++outputs)
      check_monomials(complex::least_points, layout, outputs, 2 * complex::least_points, Output::set);
}

TEST_CASE("the complex transform's roots are as accurate as the bound assumes") {
  const Exact i{{0, 256}, {1, 256}};
  check_roots(complex::real_tree.groups, complex::real_tree_nodes, 1, square_root(i));
  check_roots(complex::complex_tree.groups, complex::tabled_nodes, 1, i);
}

TEST_CASE("digits that are cut and joined give the number back" * doctest::skip(!has_vectors())) {
  const complex::Kernels &kernels = complex::active_kernels();
  Random random;
  for (int round = 0; round < 300; ++round) {
    const Format format{32, random.between(complex::least_digit_bits, complex::most_digit_bits)};
    const size_t count = random.between(1, 64), first_bit = random.between(2, 130), lane = round % kernels.lanes;
    const size_t bits = count * format.digit_bits, size = 32;
    const mpz_class x = random.magnitude(bits - 1) - random.magnitude(bits - 1), shifted = x << first_bit;
    const auto in_lane = [&](const mpz_class &number) {
      const mpz_class wrapped = number & (power_of_two(64 * size) - 1);
      std::vector<Word> limbs(size * kernels.lanes);
      for (size_t j = 0; j < size; ++j)
        limbs[j * kernels.lanes + lane] = mpz_getlimbn(wrapped.get_mpz_t(), mp_size_t(j));
      return limbs;
    };
    std::vector<Word> spectrum(complex::spectrum_vectors(32) * kernels.lanes), joined(size * kernels.lanes);
    kernels.cut(spectrum.data(), format, in_lane(shifted).data(), first_bit, count);
    std::vector<Word> columns(66 * kernels.lanes, complex::empty_column);
    for (size_t t = 0; t < count; ++t) {
      const auto digit = std::bit_cast<double>(spectrum[(t % 32 * 2 + t / 32) * kernels.lanes + lane]);
      REQUIRE(std::fabs(digit) <= std::ldexp(1, static_cast<int>(format.digit_bits) - 1));
      columns[t * kernels.lanes + lane] += static_cast<uint64_t>(static_cast<int64_t>(digit));
      // Moving most of a column's reach to the one below changes nothing.
      const auto moved = static_cast<uint64_t>((random.between(0, 1) != 0 ? 1 : -1) * (1L << (50 - format.digit_bits)));
      columns[t * kernels.lanes + lane] -= t != 0 ? moved : 0;
      columns[(t - (t != 0)) * kernels.lanes + lane] += t != 0 ? moved << format.digit_bits : 0;
    }
    kernels.join(joined.data(), size, columns.data(), 66, format.digit_bits, false);
    REQUIRE(joined == in_lane(x));
  }
}

TEST_CASE("inputs built for a large error stay within the bound, where that is just below 1/2" *
          doctest::test_suite("medium") * doctest::skip(!has_vectors())) {
  Random random;
  double nearest = 0;
  for (size_t points = complex::least_points; points <= complex::most_points; points *= 2)
    for (const size_t terms : {1, 2, 7})
      for (const Pattern pattern :
           {Pattern::constant, Pattern::alternating, Pattern::one_frequency, Pattern::random_signs}) {
        const Format format{points, complex::most_digit_bits};
        const size_t digits = terms == 2 ? 2 * points : points;
        const std::vector unit_norms(terms, std::sqrt(static_cast<double>(2 * points)));
        const auto size = static_cast<int64_t>(0.4999 / complex::sum_error(format, digits, unit_norms.data(), terms));
        const Polynomials entries = patterned(pattern, terms, 2 * points, points, size, random);
        const Row row(format, digits, entries);
        REQUIRE((complex::is_exact(row.bound()) && row.bound() > 0.49));

        const int64_t largest = int64_t{1} << (format.digit_bits - 1);
        const size_t steps = 8192 / (points * terms);
        const double error = std::fmax(row.error(patterned(pattern, terms, digits, points, largest, random)),
                                       row.climbed_error(matched(entries, digits, largest), random, steps));
        REQUIRE_MESSAGE(error <= row.bound(), points, " points, ", terms, " terms");
        nearest = std::fmax(nearest, error);
      }
  MESSAGE("the largest error found is ", nearest);
  // Otherwise these inputs would test nothing.
  CHECK(nearest > 0.01);
}
