// The ordinary calls, with the device option.
#include "tests/kernels/gpu/devices.hpp"
#include "tests/matrices.hpp"

#include <set>
#include <thread>

namespace sunzi::tests {
namespace {

void check_rationals(const Basis &basis, Random &random, size_t n) {
  std::vector<mpq_class> qs(n);
  for (mpq_class &q : qs) {
    q.get_num() = random.integer(200);
    q.get_den() = (random.integer(100) * 2 + 1) *
                  big(random.between(0, 30) == 0 ? basis.moduli()[random.between(0, basis.count() - 1)] : 1);
  }
  Moduli rows((n + 1) * basis.count(), 7), expected = rows;
  std::vector<unsigned char> bad(basis.count());
  for (size_t i = 0; i < basis.count(); ++i)
    for (size_t k = 0; k < n; ++k) {
      mpz_class r, m = big(basis.moduli()[i]);
      const bool good = m == 1 || mpz_invert(r.get_mpz_t(), qs[k].get_den_mpz_t(), m.get_mpz_t()) != 0;
      bad[i] |= good ? 0 : 1;
      expected[i * (n + 1) + k] = good ? mpz_fdiv_ui(mpz_class(r * qs[k].get_num()).get_mpz_t(), m.get_ui()) : 0;
    }
  REQUIRE(basis.reduce_rationals(rows, n + 1, qs) == bad);
  REQUIRE(rows == expected);
}

void check_device_determinants(const Options &options, Random &random, size_t n) {
  INFO("order ", n);
  // Pivots are scarce.
  IntegerMatrix a(n, n, 1);
  a.fill(
      [&](size_t i, size_t j) { return (i * 41 + 5) % n == j || random.between(0, n) < 2 ? random.integer(70) : 0; });
  REQUIRE(matrix_det(std::as_const(a).view(), options) == plain_determinant(a));
  Matrix<mpq_class> q(n, n);
  q.fill([&](size_t i, size_t j) -> mpq_class {
    return random.integer(3) / mpq_class(i + j == 0 ? (1UL << 63) - 25 : random.between(1, 4));
  });
  REQUIRE(matrix_det(q.view(), options) == plain_determinant(q));
  REQUIRE(matrix_det_probable(q.view(), 1e-12, options) == plain_determinant(q));
}

void check_all_jobs(const Device &device, Random &random) {
  const Options options = Options().device(device);
  for (const size_t count : {5, 260}) {
    const Basis basis(random.moduli(count, 20, 64), options);
    check_conversions(basis, random_values(random, basis, 100 / bit_length(count)));
    check_rationals(basis, random, 21);
  }
  check_device_determinants(options, random, 19);
}

TEST_CASE("batches and determinants reach the device") {
  const Device device = new_device();
  const Basis basis = Basis::primes(500, 50, Options().device(device));
  Moduli rows(basis.count());
  Integers xs(1);
  const std::vector<mpq_class> qs{1};
  for (const auto &call : std::vector<std::function<void()>>{
           [&] { basis.reduce_batch(rows, 1, xs); }, [&] { basis.reconstruct_batch(xs, rows, 1, Range::Signed); },
           [&] { CHECK(basis.reduce_rationals(rows, 1, qs).size() == basis.count()); },
           [&] { CHECK(matrix_det(MatrixView<const mpq_class>(qs, 1, 1), Options().device(device)) == 1); }})
    CHECK(launches_of(call) > 0);
  CHECK(device.times().kernel_seconds > 0);
  CHECK(basis.describe().find(device.name()) != std::string::npos);
}

// Short enough for a simulator.
TEST_CASE("every kernel, briefly") {
  Random random;
  const Options options = Options().device(new_device().work_group_limit(32));
  using Launch = Replaced<&gpu::Loader::clEnqueueNDRangeKernel>;
  static std::set<cl_kernel> launched;
  const Launch noted([](cl_command_queue queue, cl_kernel kernel, auto... arguments) {
    launched.insert(kernel);
    return Launch::real(queue, kernel, arguments...);
  });
  const Basis basis = Basis::primes(2200, 60, options), narrow = Basis::primes(3400, 13, options);
  check_conversions(basis, random_values(random, basis, 9));
  check_conversions(narrow, {-narrow.product() / 3});
  check_rationals(basis, random, 9);
  check_device_determinants(options, random, 18);

  const Basis two_levels = Basis::primes(size_t{400} * 34, 34, options);
  const Integers xs{-two_levels.product() / 3};
  Integers back(1);
  Moduli rows(two_levels.count());
  two_levels.reduce_batch(rows, 1, xs);
  two_levels.reconstruct_batch(back, rows, 1, Range::Signed);
  CHECK((rows == two_levels.reduce(xs[0]) && back == xs));
  CHECK(launched.size() == static_cast<size_t>(gpu::Entry::join_pivots) + 1);
}

TEST_CASE("rationals on the device, modulo any words") {
  Random random;
  const Options options = Options().device(new_device());
  for (const Moduli &moduli :
       {Moduli{1, 2}, {1UL << 63, ~0UL}, {~0UL - 1, 9}, {6UL << 40, 35}, random.moduli(40, 2, 64)})
    for (const size_t n : {0, 1, 8, 9, 150})
      check_rationals(Basis(moduli, options), random, n);
}

TEST_CASE("determinants on the device") {
  Random random;
  const Options options = Options().device(new_device());
  for (const size_t n : {0, 1, 2, 15, 16, 17, 33, 50})
    check_device_determinants(options, random, n);
  CHECK(matrix_det(plain_product(random_matrix(random, 20, 3, 9), random_matrix(random, 3, 20, 9)).view(), options) ==
        0);
}

TEST_CASE("large bases on the device" * doctest::test_suite("long")) {
  Random random;
  for (const auto &[count, bits] : {std::pair<size_t, unsigned>{257, 64}, {16384, 50}, {65537, 21}}) {
    const Basis basis = Basis::primes(count * bits - bits, bits, Options().device(new_device()));
    const Integers xs{basis.product() / 2, -random.magnitude(count * (bits - 2))};
    Moduli rows(2 * basis.count());
    basis.reduce_batch(rows, 2, xs);
    for (size_t j = 0; j < rows.size(); j += 1 + rows.size() / 2000 * 2)
      REQUIRE(rows[j] == mpz_fdiv_ui(xs[j % 2].get_mpz_t(), basis.moduli()[j / 2]));
    Integers back(2);
    basis.reconstruct_batch(back, rows, 2, Range::Signed);
    REQUIRE((back == xs));
  }
}

TEST_CASE("work-groups of any size") {
  Random random;
  for (const size_t items : {1, 13, 256, 100'000}) {
    INFO(items, " items");
    check_all_jobs(new_device().work_group_limit(items), random);
  }
}

size_t largest_buffer = 0;

TEST_CASE("a tiny memory limit cuts batches into pieces") {
  Random random;
  check_all_jobs(new_device().memory_limit(30'000), random);

  const Device device = new_device().memory_limit(4000);
  const Basis basis = Basis::primes(500, 50, Options().device(device));
  check_conversions(basis, {1});
  Integers xs = random_values(random, basis, 100);
  Moduli rows(100 * basis.count());
  using Creating = Replaced<&gpu::Loader::clCreateBuffer>;
  const Creating watched([](cl_context context, cl_mem_flags flags, size_t bytes, void *contents, cl_int *code) {
    largest_buffer = std::max(largest_buffer, bytes);
    return Creating::real(context, flags, bytes, contents, code);
  });
  basis.reduce_batch(rows, 100, xs);
  basis.reconstruct_batch(xs, rows, 100, Range::Signed);
  CHECK((largest_buffer > 0 && largest_buffer <= 2000));
}

TEST_CASE("long launches are cut short") {
  Random random;
  const Device whole = new_device(), cut = new_device();
  inside(cut).set_launch_limit(20'000);
  CHECK(launches_of([&] { check_all_jobs(cut, random); }) > 3 * launches_of([&] { check_all_jobs(whole, random); }));
}

TEST_CASE("threads share a device, and a basis outlives it") {
  const Basis basis = Basis::primes(3000, 62, Options().device(new_device()));
  bool right[3] = {};
  std::vector<std::thread> threads;
  for (bool &result : right)
    threads.emplace_back([&] {
      const Integers xs(50, basis.product() / -(&result - right + 3));
      Integers back(50);
      Moduli rows(50 * basis.count());
      basis.reduce_batch(rows, 50, xs);
      basis.reconstruct_batch(back, rows, 50, Range::Signed);
      result = back == xs;
    });
  for (std::thread &thread : threads)
    thread.join();
  CHECK(std::ranges::count(right, true) == 3);
}

} // namespace
} // namespace sunzi::tests
