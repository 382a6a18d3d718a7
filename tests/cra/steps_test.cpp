// A builder that the host steps, and its checkpoints.
#include "cra/logs.hpp"
#include "tests/api/checks.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

struct Folder {
  Folder() { REQUIRE(mkdtemp(name.data()) != nullptr); }
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(name, ignored);
  }
  Folder(const Folder &) = delete;
  Folder &operator=(const Folder &) = delete;

  [[nodiscard]] std::string file() const { return name + "/state"; }
  [[nodiscard]] std::string read() const {
    std::ifstream in(file(), std::ios::binary);
    return {std::istreambuf_iterator(in), {}};
  }
  void write(const std::string &bytes) const { std::ofstream(file(), std::ios::binary) << bytes; }

  std::string name = std::filesystem::temp_directory_path() / "sunzi-XXXXXX";
};

auto residues_of(const mpz_class &x) {
  return [x](uint64_t p) { return mpz_fdiv_ui(x.get_mpz_t(), p); };
}

} // namespace

TEST_CASE("a negative residue keeps its class") {
  Builder builder(1, 100);
  while (!builder.done())
    builder.put(builder.next(), -5);
  CHECK(builder.integers()[0] == -5);
}

TEST_CASE("logarithms lie on their side") {
  Random random;
  for (int round = 0; round < 2000; ++round) {
    const uint64_t x = random.magnitude(random.between(1, 64)).get_ui() | 1;
    const double log = std::log2(static_cast<double>(x)) * cra::log_of_two;
    REQUIRE((static_cast<double>(cra::log_below(x)) < log + 1e-6 && log < static_cast<double>(cra::log_above(x))));
  }
}

TEST_CASE("the stated failure probability holds for the worst value") {
  // A multiple of as many primes of the pool as its bound allows looks like 0 to each of them.
  const mpz_class x = Basis::primes(size_t{14} * 60, 14).product();
  int wrong = 0;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Builder builder(1, mpz_sizeinbase(x.get_mpz_t(), 2));
    builder.termination(Termination::Earliest, 0.25).modulus_bits(14).seed(seed).run(residues_of(x));
    wrong += builder.integers()[0] != x ? 1 : 0;
  }
  CHECK(wrong <= 100);
}

TEST_CASE("steps in any order, with primes of the host's own") {
  Builder builder(1, 300);
  builder.termination(Termination::Earliest, 1e-9);
  for (const uint64_t p : {3, 5, 7, 11})
    builder.put(p, 106 % p);
  CHECK(!builder.done());
  CHECK_THROWS_WITH(builder.put(7, 1), "the prime 7 has had its verdict");
  CHECK_THROWS_WITH(static_cast<void>(builder.integers()), "the builder has no result yet");
  Moduli out;
  for (uint64_t p = builder.next(); p != 0; p = builder.next())
    out.push_back(p);
  CHECK(out.size() == 6);
  for (; !out.empty(); out.pop_back()) {
    CHECK(!builder.done());
    builder.put(out.back(), 106);
  }
  CHECK((builder.integers()[0] == 106 && !builder.proved() && builder.next() == 0));
  CHECK(builder.termination(Termination::AtBound, 0).run(residues_of(106)).proved());
}

TEST_CASE("a restart discards the images in flight, and a late one discards all") {
  Builder builder(1, 190);
  const uint64_t a = builder.next(), b = builder.next(), c = builder.next(), d = builder.next();
  builder.put(a, 666);
  builder.put(c, Moduli{9}, Verdict::Restart);
  builder.put(b, 666);
  CHECK(builder.run(residues_of(9)).integers()[0] == 9);
  builder.put(d, Moduli{666}, Verdict::Restart);
  CHECK((!builder.done() && builder.prime_count() == 0));
  CHECK(builder.run(residues_of(8)).integers()[0] == 8);
}

TEST_CASE("a late image of a recalled prime counts") {
  Builder builder(1, 40);
  const uint64_t p = builder.next();
  builder.recall();
  builder.put(p, 77);
  CHECK((builder.done() && builder.integers()[0] == 77));
}

TEST_CASE("patience is for skips in a row, after a restart too") {
  int calls = 0;
  Builder builder(1, 5000);
  builder.patience(5).run([&](Image &image) {
    image.residues[0] = 1;
    return ++calls % 3 == 0 ? Verdict::Skip : calls == 130 ? Verdict::Restart : Verdict::Good;
  });
  CHECK(builder.integers()[0] == 1);
  CHECK(Builder(1, 100).run([](uint64_t) { return -3; }).integers()[0] == -3);
}

TEST_CASE("bad arguments to a builder are named") {
  sunzi_builder *made = nullptr;
  CHECK(refused(sunzi_builder_create(&made, 1, UINT64_MAX, nullptr), SUNZI_TOO_LARGE, "bound"));
  CHECK(refused(sunzi_builder_create(&made, SIZE_MAX, 1, nullptr), SUNZI_TOO_LARGE, "length"));
  CHECK(invalid(sunzi_builder_create_rational(&made, 1, 1, 0, nullptr), "denominator"));
  Builder builder(1, uint64_t{1} << 40);
  uint64_t prime = 0;
  CHECK(refused(sunzi_builder_next(&prime, builder.get()), SUNZI_TOO_LARGE, "primes"));
  for (const double p : {0.0, 1.0, -0.5, std::nan("")})
    CHECK(invalid(sunzi_builder_set_termination(builder.get(), SUNZI_EARLIEST, p), "probability"));
  CHECK(builder.termination(Termination::Amortised, 5e-324).run(residues_of(-4)).integers()[0] == -4);
  CHECK(invalid(sunzi_builder_set_tolerance(builder.get(), 50), "SUNZI_AT_BOUND"));
  CHECK(invalid(sunzi_builder_put(builder.get(), SUNZI_IMAGE_GOOD, 1, &prime, 0), "not a prime"));
  CHECK(invalid(sunzi_builder_put(builder.get(), SUNZI_IMAGE_GOOD, 3, nullptr, 0), "residues"));
  CHECK(invalid(sunzi_builder_run(builder.get(), nullptr, nullptr), "box"));
  CHECK_THROWS_AS(Builder(2, 9).run(residues_of(1)), Error);
  CHECK_THROWS_AS(
      Builder(1, 9).prime_source([](uint64_t &) -> uint64_t { throw std::range_error(""); }).run(residues_of(1)),
      std::range_error);
  Builder composite(1, 6);
  composite.put(15, 1);
  CHECK_THROWS_WITH(composite.put(35, 1), "the moduli 15 and 35 share the factor 5");
}

TEST_CASE("a builder goes on after each of its allocations fails") {
  const sunzi_black_box box = [](void *, Image *image) {
    image->residues[1] = (image->prime + 1) / 2;
    return SUNZI_IMAGE_GOOD;
  };
  for (const Termination when : {Termination::AtBound, Termination::Amortised}) {
    Builder builder = Builder::rational(2, 500, 500);
    builder.termination(when, 1e-9);
    CHECK(fail_each_allocation([&] { return sunzi_builder_run(builder.get(), box, nullptr); }, [] {}) > 5);
    CHECK(builder.rationals() == std::vector{mpq_class(0), mpq_class(1, 2)});
  }
}

TEST_CASE("a run that is killed resumes where it was") {
  const Folder folder;
  const mpz_class x = (mpz_class(1) << 4000) / 7;
  const auto make = [&] { return std::move(Builder(1, 100'000).termination(Termination::Amortised, 1e-9).seed(5)); };
  size_t calls = 0;
  const pid_t child = fork();
  if (child == 0) {
    make().checkpoint(folder.file(), 0).run([&](uint64_t p) {
      return ++calls <= 30 ? residues_of(x)(p) : raise(SIGKILL);
    });
    _exit(0);
  }
  int status = 0;
  REQUIRE((waitpid(child, &status, 0) == child && WIFSIGNALED(status)));
  Builder builder = make();
  CHECK(builder.resume(folder.file()).prime_count() == 30);
  builder.checkpoint(folder.file(), 3600).run([&](uint64_t p) { return ++calls, residues_of(x)(p); });
  CHECK((builder.integers()[0] == x && calls + 30 == builder.prime_count()));
  CHECK(make().resume(folder.file()).prime_count() == builder.prime_count());
}

TEST_CASE("a checkpoint of format 1 opens, and any damage is refused") {
  // The images of (-3/4, 5) modulo 13 and 17, of grade 2, after 11 was skipped.
  const uint64_t words[] = {0x50432d697a6e7573, 1, 1, 2, 3, 3, 2, 2, 1, 13, 9, 5, 17, 12, 5, 11, 0x97b54a52618f8d74};
  const std::string bytes(reinterpret_cast<const char *>(words), sizeof words);
  const Folder folder;
  Builder saved = Builder::rational(2, 3, 3), builder = Builder::rational(2, 3, 3);
  saved.skip(11);
  saved.put(13, Moduli{9, 5}, Verdict::Good, 2);
  saved.put(17, Moduli{12, 5}, Verdict::Good, 2);
  saved.save(folder.file());
  CHECK(folder.read() == bytes);

  const auto resume = [&](const std::string &contents) {
    folder.write(contents);
    return sunzi_builder_resume(builder.get(), folder.file().c_str());
  };
  for (size_t i = 0; i < bytes.size(); ++i) {
    std::string damaged = bytes;
    damaged[i] = static_cast<char>(damaged[i] ^ 1 << i % 8);
    REQUIRE(invalid(resume(damaged), "checkpoint"));
    REQUIRE(invalid(resume(bytes.substr(0, i)), "checkpoint"));
  }
  CHECK(invalid(resume(bytes + "\n"), "wrong size"));
  CHECK(resume(bytes) == SUNZI_OK);
  CHECK((builder.next() == 0 && builder.rationals() == std::vector{mpq_class(-3, 4), mpq_class(5)}));
  CHECK(invalid(resume(bytes), "named no prime"));
  CHECK(invalid(sunzi_builder_resume(Builder(2, 3).get(), folder.file().c_str()), "another problem"));
  CHECK(refused(sunzi_builder_resume(Builder(2, 3).get(), folder.name.c_str()), SUNZI_IO_ERROR, "directory"));

  // A save that fails leaves the last one.
  std::filesystem::create_directory(folder.file() + ".tmp");
  CHECK(refused(sunzi_builder_save(Builder(2, 3).get(), folder.file().c_str()), SUNZI_IO_ERROR, "state.tmp"));
  CHECK(folder.read() == bytes);
}
