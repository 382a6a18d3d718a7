// A basis on a device. Each direction's tables are made when a call first needs them.
#include "kernels/gpu/device.hpp"
#include "kernels/gpu/transfers.hpp"
#include "support/primes.hpp"

#include <algorithm>

namespace sunzi::gpu {
namespace {

// For a reconstruction on the host's buffers.
constexpr size_t ample_scratch_words = (size_t{128} << 20) / 8;

struct Access {
  cl_mem_flags barred;
};
constexpr Access read{CL_MEM_WRITE_ONLY}, written{CL_MEM_READ_ONLY}, updated{read.barred | written.barred};

class OpenClBasis final : public DeviceBasis {
public:
  OpenClBasis(std::shared_ptr<OpenClDevice> device, const PlannedBasis &basis)
      : device_(std::move(device)), basis_(basis), count_(basis.moduli().size()) {}

  void reduce(Word *residues, size_t stride, size_t n, const GetView &nums, const GetView &dens,
              unsigned char *bad) const override {
    std::fill_n(bad, dens ? count_ : 0, 0);
    if (count_ != 0 && n != 0)
      device_->run(Reduction({residues, {}, stride, bad}, n, nums, dens, tables()), n);
  }

  void reconstruct(const TakeView &take, const Word *residues, size_t stride, size_t n,
                   sunzi_range range) const override {
    if (count_ != 0 && n != 0)
      return device_->run(Reconstruction(take, residues, stride, n, range, tables(), tree()), n);
    for (size_t k = 0; k < n; ++k)
      take(k, {nullptr, 0, false});
  }

  void enqueue_reduce(Rows residues, Magnitudes xs, size_t n, const sunzi_cl_submission &submission) const override {
    require(residues, "residues", updated, n);
    require(xs, read, n);
    enqueue(submission, [&](Chain &chain) { launch_reduce(chain, residues, xs, n, tables()); });
  }

  void enqueue_reconstruct(Magnitudes xs, Rows residues, size_t n, sunzi_range range,
                           const sunzi_cl_submission &submission) const override {
    require(residues, "residues", read, n);
    require(xs, written, n);
    enqueue(submission, [&](Chain &chain) {
      if (count_ == 0 || n == 0) {
        chain.clear(xs.words, 8, n * xs.limbs);
        return chain.clear(xs.negative, 1, n);
      }
      const size_t each = tree().scratch_words_per_integer(), lane_words = device_->settings().lane_words;
      if (each > lane_words)
        fail(SUNZI_TOO_LARGE, "one integer takes %zu bytes on the device, where a piece may have %zu", 8 * each,
             8 * lane_words);
      const size_t piece = std::clamp<size_t>(lesser(lane_words, ample_scratch_words) / each, 1, n);
      // OpenCL frees it once the commands that use it are over.
      const Memory scratch = device_->program().allocate(piece * each);
      for (size_t first = 0; first < n; first += piece)
        launch_reconstruct(chain, {xs.words + first * xs.limbs, xs.limbs, xs.negative + first},
                           {residues.words + first, residues.stride}, lesser(piece, n - first), range,
                           {scratch.get(), 0}, tables(), tree());
    });
  }

  void enqueue_divide(Rows residues, Array bad, Rows dens, size_t n,
                      const sunzi_cl_submission &submission) const override {
    require(residues, "residues", updated, n);
    require(bad, "bad", updated, sizeof(cl_uint), count_);
    require(dens, "dens", read, n);
    enqueue(submission, [&](Chain &chain) { launch_divide(chain, residues, bad, dens, n, tables()); });
  }

  void enqueue_determinants(Array dets, Rows matrices, size_t n, const sunzi_cl_submission &submission) const override {
    require(dets, "dets", updated, 8, count_);
    require(matrices, "matrices", updated, n * n);
    const size_t composite = first_composite_.get(count_, [this] {
      return std::make_unique<size_t>(std::ranges::find_if_not(basis_.moduli(), is_prime) - basis_.moduli().begin());
    });
    if (composite != count_)
      fail(SUNZI_INVALID_ARGUMENT, "modulus %zu, %" PRI_WORD ", is not prime", composite, basis_.moduli()[composite]);
    enqueue(submission, [&](Chain &chain) { launch_determinants(chain, dets, matrices, n, tables()); });
  }

private:
  [[nodiscard]] const ModulusTables &tables() const {
    return tables_.get(count_, [this] {
      return std::make_unique<ModulusTables>(device_->program(), basis_.moduli(), basis_.weights());
    });
  }
  [[nodiscard]] const CofactorTree &tree() const {
    return tree_.get(count_, [this] {
      return std::make_unique<CofactorTree>(device_->program(), basis_.moduli(), basis_.options().memory_budget_bytes);
    });
  }

  // A kernel that runs past a buffer could do anything.
  void require(Array array, const char *name, Access access, size_t element_bytes, uint128 elements) const {
    if (elements == 0)
      return;
    if (array.buffer == nullptr)
      fail(SUNZI_INVALID_ARGUMENT, "%s has a null buffer", name);
    if (query<cl_context>(loader().clGetMemObjectInfo, array.buffer, CL_MEM_CONTEXT) != device_->program().context())
      fail(SUNZI_INVALID_ARGUMENT, "%s is in another context than the basis's device", name);
    if (const auto flags = query<cl_mem_flags>(loader().clGetMemObjectInfo, array.buffer, CL_MEM_FLAGS) & access.barred)
      fail(SUNZI_INVALID_ARGUMENT, "%s has a %s-only buffer", name, flags == CL_MEM_READ_ONLY ? "read" : "write");
    const auto bytes = query<size_t>(loader().clGetMemObjectInfo, array.buffer, CL_MEM_SIZE);
    if (array.offset + elements > bytes / element_bytes)
      fail(SUNZI_INVALID_ARGUMENT, "%s runs past the end of its buffer of %zu bytes", name, bytes);
  }
  void require(Rows rows, const char *name, Access access, size_t n) const {
    if (rows.stride < n)
      fail(SUNZI_INVALID_ARGUMENT, "the stride of %s (%zu) is less than the length of a row (%zu)", name, rows.stride,
           n);
    require(rows.words, name, access, 8, count_ == 0 || n == 0 ? 0 : full_product(count_ - 1, rows.stride) + n);
  }
  void require(Magnitudes xs, Access access, size_t n) const {
    require(xs.words, "xs", access, 8, full_product(n, xs.limbs));
    require(xs.negative, "negative", access, 1, xs.negative.buffer != nullptr ? n : 0);
  }

  template <class Launch> void enqueue(const sunzi_cl_submission &submission, Launch launch) const {
    const auto info = loader().clGetCommandQueueInfo;
    if (query<cl_context>(info, submission.queue, CL_QUEUE_CONTEXT) != device_->program().context() ||
        query<cl_device_id>(info, submission.queue, CL_QUEUE_DEVICE) != device_->program().device())
      fail(SUNZI_INVALID_ARGUMENT, "the queue is not for the basis's context and device");
    for (cl_event event : std::span(submission.wait_list, submission.wait_count))
      if (event == nullptr ||
          query<cl_context>(loader().clGetEventInfo, event, CL_EVENT_CONTEXT) != device_->program().context())
        fail(SUNZI_INVALID_ARGUMENT, "an event of the wait list is not in the basis's context");
    Chain chain(device_->program(), device_->settings().launching, submission.queue,
                {submission.wait_list, submission.wait_count});
    launch(chain);
    if (submission.event != nullptr)
      *submission.event = chain.end();
  }

  std::shared_ptr<OpenClDevice> device_;
  const PlannedBasis &basis_;
  size_t count_;
  Lazy<ModulusTables> tables_;
  Lazy<CofactorTree> tree_;
  Lazy<size_t> first_composite_;
};

} // namespace

std::unique_ptr<const DeviceBasis> OpenClDevice::adopt(const PlannedBasis &basis) {
  const size_t count = basis.moduli().size(), budget = basis.options().memory_budget_bytes;
  if (count > most_moduli)
    fail(SUNZI_TOO_LARGE, "%zu moduli are more than a device's limit of %zu", count, most_moduli);
  if (ModulusTables::bytes(count) > budget)
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; the device's tables need at least %zu", budget,
         ModulusTables::bytes(count));
  return std::make_unique<OpenClBasis>(std::static_pointer_cast<OpenClDevice>(shared_from_this()), basis);
}

} // namespace sunzi::gpu
