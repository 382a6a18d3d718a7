// The batch path on a device, as the rest of the library sees it. The members are those of sunzi/device.h, with valid
// arguments. Any number of threads may call them. Callers hold a NearestRounding.
#pragma once

#include "kernels/basis/basis.hpp"

#include <sunzi/device.h>

#include <string>

namespace sunzi::gpu {

// The quotient in a reconstruction is below this.
constexpr size_t most_moduli = size_t{1} << 18;

using Array = sunzi_cl_array;
struct Rows {
  Array words;
  size_t stride;
};
struct Magnitudes {
  Array words;
  size_t limbs;
  Array negative;
};

// Integers on the host: every step-th mpz from `nums` on, over those from `dens` on if they are fractions. If `nums` is
// null, they are magnitudes as in sunzi_reduce_limbs.
struct Operands {
  mpz_srcptr nums = nullptr, dens = nullptr;
  size_t step = 1;
  const mp_limb_t *magnitudes = nullptr;
  size_t limbs = 0;
  const unsigned char *negative = nullptr;
};

// Adjacent mpz or, if those are null, magnitudes as in sunzi_reconstruct_limbs.
struct Results {
  mpz_ptr integers = nullptr;
  mp_limb_t *magnitudes = nullptr;
  size_t limbs = 0;
  unsigned char *negative = nullptr;
};

class DeviceBasis {
public:
  virtual ~DeviceBasis() = default;

  // On the host's memory. Fractions set the flags of their bad moduli. To reconstruct, there is a modulus at least.
  virtual void reduce(Word *residues, size_t stride, size_t n, const Operands &xs,
                      unsigned char *bad = nullptr) const = 0;
  virtual void reconstruct(const Results &xs, const Word *residues, size_t stride, size_t n,
                           sunzi_range range) const = 0;

  virtual void enqueue_reduce(Rows residues, Magnitudes xs, size_t n, const sunzi_cl_submission &submission) const = 0;
  virtual void enqueue_reconstruct(Magnitudes xs, Rows residues, size_t n, sunzi_range range,
                                   const sunzi_cl_submission &submission) const = 0;
  virtual void enqueue_divide(Rows residues, Array bad, Rows dens, size_t n,
                              const sunzi_cl_submission &submission) const = 0;
  virtual void enqueue_determinants(Array dets, Rows matrices, size_t n,
                                    const sunzi_cl_submission &submission) const = 0;
};

class Device : public std::enable_shared_from_this<Device> {
public:
  virtual ~Device() = default;

  [[nodiscard]] virtual const std::string &name() const = 0;
  virtual void set_memory_limit(size_t bytes) = 0;
  virtual void set_work_group_limit(size_t items) = 0;
  virtual void get_times(double &transfer_seconds, double &kernel_seconds) = 0;

  // It keeps the device alive, and the host's basis outlives it.
  virtual std::unique_ptr<const DeviceBasis> adopt(const PlannedBasis &basis) = 0;

  // How many matrices of that order it can hold at once. Fails if none.
  virtual size_t matrices_held(size_t n) = 0;
  // Modulo each prime, or the prime itself if it divides a denominator. The entries go along the rows, and n >= 1.
  virtual std::vector<Word> determinants(std::span<const Word> primes, size_t n, const Operands &entries) = 0;
};

// Whether the library was built with OpenCL. If not, the others fail.
bool is_built_in();
// Fails if there is none.
std::vector<std::string> device_names();
std::shared_ptr<Device> open_device(size_t index);
std::shared_ptr<Device> open_device(_cl_context *context, _cl_device_id *device);

} // namespace sunzi::gpu
