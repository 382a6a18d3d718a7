// A builder's images as a file. docs/loop.md gives the format.
// Which images a run got to before it stopped may depend on their values, so none of them tests anything.
#include "cra/builder.hpp"
#include "cra/word_file.hpp"

#include <algorithm>

namespace sunzi::cra {
namespace {

constexpr Word magic = 0x50432d697a6e7573; // "sunzi-CP"
constexpr Word format = 1;

enum Field {
  magic_at,
  format_at,
  rational_at,
  length_at,
  num_bits_at,
  den_bits_at,
  grade_at,
  images_at,
  bad_at,
  fields
};

[[noreturn]] void refuse(const char *path, const char *cause) {
  fail(SUNZI_INVALID_ARGUMENT, "%.180s: %s", path, cause);
}

void read_header(Word (&header)[fields], WordReader &file, const char *path) {
  file.read({header, lesser(fields, file.bytes() / 8)});
  if (header[magic_at] != magic)
    refuse(path, "this is not a checkpoint of sunzi");
  if (file.bytes() >= 16 && header[format_at] != format)
    refuse(path, "the checkpoint is damaged, or has a format later than 1");
  const Word most = file.bytes() / 8;
  if (header[images_at] > most || file.bytes() % 8 != 0 ||
      full_product(header[images_at], header[length_at]) + header[images_at] + header[bad_at] + fields + 1 != most)
    refuse(path, "the checkpoint is damaged: it has the wrong size");
}

} // namespace

void Builder::save(const char *path) const { write(path, snapshot()); }

Builder::Snapshot Builder::snapshot() const {
  Snapshot taken{grade_, prime_count(), {}, {}};
  std::ranges::copy_if(queue_, std::back_inserter(taken.held), [](const Ticket &t) { return t.stage == Stage::held; });
  for (const auto &[prime, number] : named_)
    if (number == answered)
      taken.answered_primes.push_back(prime);
  return taken;
}

// A prime that has had its verdict, and has no image, is bad.
void Builder::write(const char *path, Snapshot snapshot) const {
  const Images &images = judge_.images();
  const size_t judged = snapshot.judged_count;
  std::vector<Word> good(images.moduli().data(), images.moduli().data() + judged), &bad = snapshot.answered_primes;
  std::ranges::transform(snapshot.held, std::back_inserter(good), &Ticket::prime);

  std::vector<Word> sorted = good;
  std::ranges::sort(sorted);
  std::erase_if(bad, [&](Word prime) { return std::ranges::binary_search(sorted, prime); });
  std::ranges::sort(bad);

  WordWriter file(path);
  file.write({{magic, format, goal_.rational, goal_.length, goal_.num_bits, goal_.den_bits, snapshot.grade, good.size(),
               bad.size()}});
  for (size_t i = 0; i < good.size(); ++i) {
    file.write({&good[i], 1});
    file.write({i < judged ? images.row(i) : snapshot.held[i - judged].residues->data(), goal_.length});
  }
  file.write(bad);
  file.finish();
}

void Builder::resume(const char *path) {
  if (!named_.empty())
    fail(SUNZI_INVALID_ARGUMENT, "only a builder that has named no prime can resume");
  WordReader file(path);
  Word header[fields] = {};
  read_header(header, file, path);
  if (header[rational_at] != Word{goal_.rational} || header[length_at] != goal_.length ||
      header[num_bits_at] != goal_.num_bits || header[den_bits_at] != goal_.den_bits)
    fail(SUNZI_INVALID_ARGUMENT,
         "%.100s: the checkpoint is damaged, or is for another problem: %" PRI_WORD " %s of %" PRI_WORD " bits", path,
         header[length_at], header[rational_at] != 0 ? "rationals with numerators" : "integers", header[num_bits_at]);
  try {
    const auto name = [&](Word prime) {
      if (prime < 2 || !named_.emplace(prime, answered).second)
        refuse(path, "the checkpoint is damaged: it has an impossible prime");
    };
    judge_.reserve(header[images_at]);
    std::vector<Word> record(header[images_at] != 0 ? goal_.length + 1 : 1);
    for (size_t i = 0; i < header[images_at]; ++i) {
      file.read(record);
      name(record[0]);
      judge_.add(record[0], log_below(record[0]), 0, record.data() + 1);
    }
    for (size_t i = 0; i < header[bad_at]; ++i) {
      file.read({record.data(), 1});
      name(record[0]);
    }
    if (!file.is_intact())
      refuse(path, "the checkpoint is damaged: its checksum is wrong");
  } catch (...) {
    named_.clear();
    judge_.clear();
    result_ = {};
    throw;
  }
  grade_ = header[grade_at];
  reconsider();
}

} // namespace sunzi::cra
