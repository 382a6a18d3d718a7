// A spectrum is length / 2 + 1 complex points, then the checksum. One transform runs on one thread.
#include "fft/fftw/digits.hpp"
#include "fft/fftw/plans.hpp"
#include "fft/fftw/shape.hpp"
#include "support/buffer.hpp"

#include <complex>
#include <numbers>

namespace sunzi::fftw {
namespace {

using Complex = std::complex<double>;

// Without the library's care for infinities.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

double *reals(Word *spectrum) { return reinterpret_cast<double *>(spectrum); }
Complex *points(Word *spectrum) { return reinterpret_cast<Complex *>(spectrum); }
const Complex *points(const Word *spectrum) { return reinterpret_cast<const Complex *>(spectrum); }

// Spoils every coefficient of every product that it enters.
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

class FftwTransform final : public Transform {
public:
  explicit FftwTransform(const Shape &shape)
      : Transform(shape), length_(shape.length), width_(static_cast<unsigned>(shape.bits / shape.length)),
        checker_(shape.length) {}

  [[nodiscard]] size_t spectrum_words() const override { return length_ + cache_line_words; }
  [[nodiscard]] size_t product_scratch_words(const Team & /*team*/) const override { return 2 * spectrum_words(); }

  void forward(Word *spectrum, Limbs x, const Team & /*team*/) const override {
    set_checksum(spectrum, cut_digits(reals(spectrum), length_, width_, x, checker_));
    if (!real_forward(reals(spectrum), length_))
      reals(spectrum)[0] = not_a_number;
  }

  // The even points are known. With n digits, points 4m + 1 are the transform of length n/2 of
  // (x_j - i x_(j + n/2)) exp(-pi i j/n), and points 4m + 3 are their conjugates.
  void forward_doubled(Word *spectrum, Limbs x, const Transform & /*half*/, const Word *half_spectrum,
                       const Team & /*team*/) const override {
    const size_t n = length_ / 2;
    double *digits = reals(spectrum) + n;
    Complex *out = points(spectrum), turns[Checker::block];
    set_checksum(spectrum, cut_digits(digits, n, width_, x, checker_));
    const auto turn = [n](size_t j) {
      return std::polar(1.0, -std::numbers::pi * static_cast<double>(j) / static_cast<double>(n));
    };
    const size_t run = lesser(Checker::block, n / 2 & -(n / 2));
    for (size_t j = 0; j < run; ++j)
      turns[j] = turn(j);
    for (size_t first = 0; first < n / 2; first += run) {
      const Complex start = turn(first);
      for (size_t j = first; j < first + run; ++j)
        out[j] = times({digits[j], -digits[j + n / 2]}, times(start, turns[j - first]));
    }
    const bool done = complex_forward(reals(spectrum), n / 2);

    // The upper half of the results waits in even places, which are filled last.
    for (size_t m = 0; m < n / 4; ++m)
      out[n / 2 + 2 * m] = out[n / 2 - 1 - m];
    for (size_t m = n / 4; m-- != 0;)
      out[4 * m + 1] = out[m];
    for (size_t m = 0; m < n / 4; ++m)
      out[4 * m + 3] = std::conj(out[n / 2 + 2 * m]);
    for (size_t k = 0; k <= n / 2; ++k)
      out[2 * k] = points(half_spectrum)[k];
    if (!done)
      out[0] = not_a_number;
  }

  void multiply(Word *sum, const Word *a, const Word *b, const Team & /*team*/) const override {
    for (size_t k = 0; k <= length_ / 2; ++k)
      points(sum)[k] = times(points(a)[k], points(b)[k]);
    set_checksum(sum, checksum(a) * checksum(b));
  }

  void multiply_add(Word *sum, const Word *a, const Word *b, const Team & /*team*/) const override {
    for (size_t k = 0; k <= length_ / 2; ++k)
      points(sum)[k] += times(points(a)[k], points(b)[k]);
    set_checksum(sum, checksum(sum) + checksum(a) * checksum(b));
  }

  bool inverse(mp_limb_t *r, Window window, Word *sum, const Team & /*team*/) const override {
    if (!real_inverse(reals(sum), length_) || join_digits(sum, length_, width_, checker_) != checksum(sum))
      return false;
    copy_limbs(r, window.count, {sum + window.first, window.count});
    return true;
  }

  bool product(mp_limb_t *r, Window window, Limbs a, Limbs b, Word *scratch, const Team &team) const override {
    Word *other = a.data == b.data && a.size == b.size ? scratch : scratch + spectrum_words();
    team.for_each(other == scratch ? 1 : 2, [&](size_t i) { forward(i == 0 ? scratch : other, i == 0 ? a : b, team); });
    multiply(scratch, scratch, other, team);
    return inverse(r, window, scratch, team);
  }

  bool product(mp_limb_t *r, Window window, Limbs a, const Word *b_spectrum, Word *scratch,
               const Team &team) const override {
    forward(scratch, a, team);
    multiply(scratch, scratch, b_spectrum, team);
    return inverse(r, window, scratch, team);
  }

private:
  [[nodiscard]] Checksum checksum(const Word *spectrum) const { return {spectrum[length_ + 2], spectrum[length_ + 3]}; }
  void set_checksum(Word *spectrum, Checksum value) const {
    spectrum[length_ + 2] = value.at_root;
    spectrum[length_ + 3] = value.at_one;
  }

  size_t length_;
  unsigned width_;
  Checker checker_;
};

} // namespace

bool is_available() { return true; }

std::unique_ptr<const Transform> make_transform(const Shape &shape) { return std::make_unique<FftwTransform>(shape); }

} // namespace sunzi::fftw
