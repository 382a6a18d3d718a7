// What the two halves of libsunzi-preload share.
//
// The front is what a program loads. It defines some of GMP's and FLINT's functions, and needs the C library alone: a
// GMP of its own would displace the program's. At the first long call it opens the back, which has the kernels, out of
// sight of the program.
#pragma once

#include "preload/flint_types.hpp"

namespace sunzi::preload {

// What the back can do in the place of one function.
template <class... Arguments> struct Offer {
  // Of the size that front/functions.cpp names. No smaller call gains.
  size_t least;
  // If this is false, no operand has changed, and the original is to run. `result` is for a function that has one.
  bool (*take)(mp_limb_t &result, const Flint &, Arguments...);
};

using ProductOffer = Offer<mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t>;

struct Offers {
  // Makes the allocations that the C library itself needs for the calling thread.
  void (*enter_thread)();

  ProductOffer mul;
  Offer<mp_ptr, mp_srcptr, mp_srcptr, mp_size_t> mul_n;
  Offer<mp_ptr, mp_srcptr, mp_size_t> sqr;
  Offer<mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr> mulmod_bnm1;
  Offer<mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr> sqrmod_bnm1;
  Offer<mp_ptr, mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t> tdiv_qr;
  Offer<unsigned char *, int, mp_ptr, mp_size_t> get_str;
  Offer<mp_ptr, const unsigned char *, size_t, int> set_str;

  ProductOffer flint_mul;
  Offer<FmpzMatrix *, const FmpzMatrix *, const FmpzMatrix *> mat_mul;
  Offer<Fmpz *, const FmpzMatrix *> mat_det;
  Offer<NmodMatrix *, std::int64_t, const FmpzMatrix *> mat_multi_mod;
  Offer<FmpzMatrix *, const NmodMatrix *, std::int64_t, int> mat_multi_crt;
};

struct Settings {
  size_t threads; // 0 for all cores
  bool eager;     // take every call, however short
};

} // namespace sunzi::preload

// The back's one export, which is called once. Null if the back is of another version, or cannot work here.
extern "C" [[gnu::visibility("default")]] const sunzi::preload::Offers *
sunzi_preload_offers(const char *version, const sunzi::preload::Settings *settings);
