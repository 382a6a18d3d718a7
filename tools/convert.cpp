// sunzi reduce and sunzi reconstruct. Both gather a batch, and convert it when it is full, when the input has to be
// read again, or when a line is bad. So memory is bounded, a pipe gets its answers at once, and no good line is lost.
#include "tools/commands.hpp"
#include "tools/heading.hpp"
#include "tools/moduli.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace sunzi::tools {
namespace {

Basis basis_of(const Input &input, const Options &options) {
  if (input.moduli_path == "-" && input.path == "-")
    throw std::runtime_error("the moduli and the data cannot both come from standard input");
  return read_basis(input.moduli_path, input.counted, options);
}

// Columns in another order would give wrong integers, with nothing else to show it.
void check_named_moduli(const Lines &lines, Span<const uint64_t> moduli) {
  if (lines.headings().empty())
    return;
  const auto &[line, heading] = lines.headings().back();
  std::vector<uint64_t> named = integers_in(heading), sorted(moduli.begin(), moduli.end());
  if (named.size() != moduli.size() || std::ranges::equal(named, moduli))
    return;
  std::ranges::sort(named);
  std::ranges::sort(sorted);
  if (named == sorted)
    lines.reject("the heading has the moduli in another order than --moduli; give them in the columns' order", line);
  if (heading.find("mod") != std::string::npos && named[0] > 1)
    lines.warn("the heading names other moduli than --moduli", line);
}

struct Batch {
  static constexpr size_t most_integers = 960, most_residues = size_t{1} << 20;

  explicit Batch(const Basis &basis)
      : capacity(std::clamp<size_t>(most_residues / basis.count(), 1, most_integers)), integers(capacity),
        lines(capacity), residues(capacity * basis.count()) {}

  size_t capacity, size = 0;
  std::vector<mpz_class> integers;
  std::vector<size_t> lines;      // where each entry came from
  std::vector<uint64_t> residues; // the stride is the capacity
};

// take(row, commit) fills entries of the batch, and commits each with its line. print(n, place) converts and prints the
// first n, and place(k) names the line of one.
template <class Take, class Print> void stream(const std::string &path, Batch &batch, Take take, Print print) {
  const std::string name = TextFile::name_of(path);
  const auto drain = [&] {
    print(std::exchange(batch.size, 0), [&](size_t k) { return name + ":" + std::to_string(batch.lines[k]); });
    flush_output();
  };
  try {
    Lines lines(path, drain);
    const auto commit = [&](size_t line) {
      batch.lines[batch.size] = line;
      if (++batch.size == batch.capacity)
        drain();
    };
    for (Row row(lines); row.next();)
      take(row, commit);
  } catch (...) {
    drain();
    throw;
  }
  drain();
}

} // namespace

void reduce_file(const Input &input, const Options &options) {
  const Basis basis = basis_of(input, options);
  const size_t count = basis.count(), usual_limbs = 2 * basis.limbs() + 64;
  Batch batch(basis);
  constexpr size_t most_word_digits = 20;
  std::vector<mpq_class> values(batch.capacity);
  bool any_fraction = false;
  std::vector<char> text(count * (most_word_digits + 1));

  const auto take = [&](Row &row, const auto &commit) {
    const bool is_vector = row.has_count(input.counted);
    is_vector ? row.drop_first() : row.require_ungrouped();
    for (size_t i = 0; i < row.size(); ++i) {
      row.read(values[batch.size], i);
      any_fraction = any_fraction || values[batch.size].get_den() != 1;
      if (row.size() != 1 && !row.is_list() && !is_vector)
        row.reject(0, "expected one integer, found " + std::to_string(row.size()) + " fields");
      commit(row.line(i));
    }
  };
  stream(input.path, batch, take, [&](size_t n, const auto &place) {
    std::vector<unsigned char> bad;
    if (std::exchange(any_fraction, false))
      bad = basis.reduce_rationals(batch.residues, batch.capacity, {values.data(), n});
    for (size_t k = 0; k < n; ++k)
      batch.integers[k].swap(values[k].get_num());
    if (bad.empty())
      basis.reduce_batch(batch.residues, batch.capacity, {batch.integers.data(), n});
    for (size_t k = 0; k < n; ++k) {
      for (size_t i = 0; i < bad.size(); ++i)
        if (bad[i] != 0 && mpz_gcd_ui(nullptr, values[k].get_den_mpz_t(), basis.moduli()[i]) != 1)
          throw NoSolution(place(k) + ": the denominator has no inverse modulo " + std::to_string(basis.moduli()[i]));
      char *end = text.data();
      for (size_t i = 0; i < count; ++i) {
        end = std::to_chars(end, end + most_word_digits, batch.residues[i * batch.capacity + k]).ptr;
        *end++ = i + 1 < count ? ' ' : '\n';
      }
      std::fwrite(text.data(), 1, static_cast<size_t>(end - text.data()), stdout);
      // Or every slot would in time grow to the longest integer in the file.
      if (mpz_size(batch.integers[k].get_mpz_t()) + mpz_size(values[k].get_den_mpz_t()) > usual_limbs) {
        mpz_class().swap(batch.integers[k]);
        mpq_class().swap(values[k]);
      }
    }
  });
}

void reconstruct_file(const Input &input, Range range, bool rational, const Options &options) {
  const Basis basis = basis_of(input, options);
  const size_t count = basis.count();
  Batch batch(basis);
  const mpz_class product = basis.product(), bound = rational ? sqrt((product - 1) / 2) : mpz_class();
  const RationalBounds bounds{bound, bound};
  mpz_class long_residue;
  bool is_first = true, may_warn = input.counted == Counted::unknown && count > 2;

  const auto take = [&](Row &row, const auto &commit) {
    if (std::exchange(is_first, false))
      check_named_moduli(row.lines(), basis.moduli());
    if (row.has_count(input.counted) && row.size() != count)
      row.drop_first();
    else if (row.has_count(input.counted) && std::exchange(may_warn, false))
      row.lines().warn("took " + row.quoted(0) +
                       " for a residue, but it could be the length of a FLINT vector that is one residue short; "
                       "--uncounted says that it is a residue");
    for (size_t i = 0; i < std::min(row.size(), count); ++i) {
      std::optional<uint64_t> residue = row.word(i);
      if (!residue) {
        row.read(long_residue, i);
        residue = mpz_fdiv_ui(long_residue.get_mpz_t(), basis.moduli()[i]);
      }
      batch.residues[i * batch.capacity + batch.size] = *residue;
    }
    if (row.size() != count)
      row.reject(0, "expected " + std::to_string(count) + " residues, one for each modulus, found " +
                        std::to_string(row.size()));
    commit(row.line(0));
  };
  stream(input.path, batch, take, [&](size_t n, const auto &place) {
    basis.reconstruct_batch({batch.integers.data(), n}, batch.residues, batch.capacity, range);
    for (size_t k = 0; k < n; ++k) {
      if (!rational)
        std::puts(to_decimal(batch.integers[k], options).c_str());
      else if (const auto q = rational_reconstruct(batch.integers[k], product, bounds))
        std::puts(fraction_text(*q).c_str());
      else
        throw NoSolution(place(k) + ": no fraction with both parts up to sqrt(M/2) has these residues");
    }
  });
}

} // namespace sunzi::tools
