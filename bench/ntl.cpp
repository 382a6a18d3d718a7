// NTL's side of the conversions is what its own ZZ_pX products use, which is far faster than `rem` and `CRT`.
#include "bench/ntl.hpp"

#include "bench/peers.hpp"

#include <NTL/ZZ_pX.h>
#include <NTL/version.h>

// NTL exports this, and declares it in no header.
NTL_OPEN_NNS
void FromModularRep(ZZ_p &x, Vec<long> &residues, const ZZ_pFFTInfoT *info, ZZ_pTmpSpaceT *space);
NTL_CLOSE_NNS

namespace sunzi::bench {
namespace {

// NTL takes the primes through a plain function.
const uint64_t *ntl_primes = nullptr;
long ntl_prime(long i) { return static_cast<long>(ntl_primes[i]); }

// A workload's integers, on primes of NTL's own size, which are the only ones that it takes.
struct NtlWork {
  explicit NtlWork(const tools::Workload &workload)
      : moduli(tools::largest_primes(prime_count(workload), NTL_SP_NBITS)), count(moduli.size()),
        product(as_zz(Basis(moduli).product())) {
    for (const mpz_class &x : workload.integers) {
      integers.push_back(as_zz(x));
      for (const uint64_t m : moduli)
        expected.push_back(static_cast<long>(mpz_fdiv_ui(x.get_mpz_t(), m)));
    }
    ntl_primes = moduli.data();
  }

  static size_t prime_count(const tools::Workload &workload) {
    return (mpz_sizeinbase(sunzi_basis_product(workload.basis.get()), 2) + NTL_SP_NBITS - 1) / NTL_SP_NBITS;
  }

  std::vector<uint64_t> moduli;
  size_t count;
  NTL::ZZ product;
  std::vector<NTL::ZZ> integers;
  std::vector<long> expected; // their residues, by integer
  NTL::ZZ_TmpVecAdapter temp;
};

struct NtlReduction : NtlWork {
  explicit NtlReduction(const tools::Workload &workload) : NtlWork(workload), residues(expected.size()) {
    plan.init(static_cast<long>(count), product, ntl_prime);
    temp.fetch(plan);
  }
  void run() {
    for (size_t k = 0; k < integers.size(); ++k)
      plan.eval(&residues[k * count], integers[k], temp);
  }
  [[nodiscard]] bool correct() const { return residues == expected; }

  NTL::ZZ_RemStructAdapter plan;
  std::vector<long> residues;
};

// Below its threshold for a tree, NTL's plan only sums multiples of the cofactors.
struct NtlReconstruction : NtlWork {
  explicit NtlReconstruction(const tools::Workload &workload)
      : NtlWork(workload), weights(count, 1), terms(count), quotients(count), results(integers.size()) {
    plan.init(static_cast<long>(count), product, ntl_prime);
    for (size_t i = 0; i < count; ++i) {
      const auto p = static_cast<long>(moduli[i]);
      if (!plan.special()) {
        plan.insert(static_cast<long>(i), product / p);
        weights[i] = NTL::InvMod(product / p % p, p);
      }
      quotients[i] = NTL::PrepMulModPrecon(weights[i], p);
    }
    temp.fetch(plan);
  }
  void run() {
    for (size_t k = 0; k < integers.size(); ++k) {
      for (size_t i = 0; i < count; ++i)
        terms[i] = NTL::MulModPrecon(expected[k * count + i], weights[i], static_cast<long>(moduli[i]), quotients[i]);
      plan.eval(sum, terms.data(), temp);
      rem(results[k], sum, product);
    }
  }
  [[nodiscard]] bool correct() const { return results == integers; }

  NTL::ZZ_CRTStructAdapter plan;
  std::vector<long> weights, terms;
  std::vector<NTL::mulmod_precon_t> quotients;
  std::vector<NTL::ZZ> results;
  NTL::ZZ sum;
};

template <class Conversion> tools::Entrant ntl_entrant_for(const tools::Workload &workload) {
  const auto c = std::make_shared<Conversion>(workload);
  return {"ntl", [c] { c->run(); }, [c] { return c->correct(); }};
}

} // namespace

const char *ntl_version_text() { return NTL_VERSION; }

tools::Entrant ntl_entrant(const tools::Workload &workload, tools::Direction direction) {
  return direction == tools::Direction::reduce ? ntl_entrant_for<NtlReduction>(workload)
                                               : ntl_entrant_for<NtlReconstruction>(workload);
}

std::vector<uint64_t> ntl_transform_primes(const mpz_class &modulus) {
  NTL::ZZ_p::init(as_zz(modulus));
  std::vector<uint64_t> words(NTL::ZZ_p::GetFFTInfo()->NumPrimes);
  for (size_t i = 0; i < words.size(); ++i)
    words[i] = NTL::GetFFTPrime(static_cast<long>(i));
  return words;
}

// As its products do, this gathers each coefficient's residues from the rows.
tools::Entrant ntl_modulo_entrant(const Coefficients &given) {
  const auto out = std::make_shared<std::vector<NTL::ZZ_p>>(given.values.size());
  const auto run = [=, &given] {
    const NTL::ZZ_pFFTInfoT *info = NTL::ZZ_p::GetFFTInfo();
    NTL::ZZ_pTmpSpaceT *space = NTL::ZZ_p::GetTmpSpace();
    NTL::Vec<long> column(NTL::INIT_SIZE, info->NumPrimes);
    for (size_t k = 0, n = out->size(); k < n; ++k) {
      for (long i = 0; i < column.length(); ++i)
        column[i] = static_cast<long>(given.rows[i * n + k]);
      FromModularRep((*out)[k], column, info, space);
    }
  };
  return {"ntl", run, [=, &given] {
            return std::ranges::equal(*out, given.values,
                                      [](const NTL::ZZ_p &a, const mpz_class &b) { return rep(a) == as_zz(b); });
          }};
}

} // namespace sunzi::bench
