// A basis on a device. Each direction's tables are made when a call first needs them.
#include "costs/crossovers.hpp"
#include "kernels/gpu/device.hpp"
#include "kernels/gpu/transfers.hpp"
#include "support/primes.hpp"

#include <algorithm>

namespace sunzi::gpu {
namespace {

// For a call on the host's buffers.
constexpr size_t ample_scratch_words = (size_t{128} << 20) / 8;

struct Access {
  cl_mem_flags barred;
};
constexpr Access read{CL_MEM_WRITE_ONLY}, written{CL_MEM_READ_ONLY}, updated{read.barred | written.barred};

class OpenClBasis final : public DeviceBasis {
public:
  OpenClBasis(std::shared_ptr<OpenClDevice> device, const PlannedBasis &basis)
      : device_(std::move(device)), basis_(basis), count_(basis.moduli().size()),
        split_(Split::of(basis, lesser(budget() / 3, device_->program().largest_buffer_bytes()))) {}

  void reduce(Word *residues, size_t stride, size_t n, const Operands &xs, unsigned char *bad) const override {
    // Fractions take two rows of residues, and the flags.
    const size_t lane_words = device_->settings().lane_words, others = 3 * count_ + 2;
    const auto way_for = [=, this](size_t limbs) {
      return reducing(limbs, lane_words - lesser(lane_words, 2 * limbs + others));
    };
    if (count_ != 0 && n != 0)
      device_->run(Reduction({residues, {}, stride, count_, bad}, n, xs, way_for), n);
  }

  void reconstruct(const Results &xs, const Word *residues, size_t stride, size_t n, sunzi_range range) const override {
    const size_t lane_words = device_->settings().lane_words, room = lane_words - lesser(lane_words, 2 * count_ + 1);
    if (n != 0)
      device_->run(Reconstruction(xs, basis_.limbs(), residues, stride, n, range, reconstructing(room)), n);
  }

  void enqueue_reduce(Rows residues, Magnitudes xs, size_t n, const sunzi_cl_submission &submission) const override {
    require(residues, "residues", updated, n);
    require(xs, read, n);
    enqueue(submission, [&](Chain &chain) {
      if (count_ == 0 || n == 0)
        return;
      const Reducing way = reducing(xs.limbs, device_->settings().lane_words);
      in_pieces(residues, xs, n, way.scratch_words, [&](Rows rows, Magnitudes some, size_t count, Array scratch) {
        launch_reduce(chain, rows, some, count, scratch, way);
      });
    });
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
      const Reconstructing way = reconstructing(device_->settings().lane_words);
      in_pieces(residues, xs, n, way.scratch_words, [&](Rows rows, Magnitudes some, size_t count, Array scratch) {
        launch_reconstruct(chain, some, rows, count, range, scratch, way);
      });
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
  [[nodiscard]] size_t budget() const { return basis_.options().memory_budget_bytes; }

  // A longer span saves remainders. It is taken only where the budget surely has room for the other tables too.
  [[nodiscard]] const ModulusTables &tables() const {
    return tables_.get(count_, [this] {
      const Program &program = device_->program();
      const size_t longer = std::clamp(round_up(basis_.limbs(), depth), depth, costs::most_device_span_limbs);
      const bool fits = ModulusTables::bytes(count_, longer) <= lesser(budget() / 16, program.largest_buffer_bytes());
      return std::make_unique<ModulusTables>(program, basis_.moduli(), basis_.weights(), fits ? longer : depth);
    });
  }

  template <class Tables> [[nodiscard]] const Tables *split_tables(const Lazy<Tables> &lazy, const Split &split) const {
    return &lazy.get(split.table_bytes() / 64,
                     [&] { return std::make_unique<Tables>(device_->program(), basis_, split); });
  }

  // These take two levels if one integer's scratch is then within so many words.
  [[nodiscard]] Reducing reducing(size_t limbs, size_t room) const {
    if (!split_ || !split_->pays(limbs) || split_->reducing_scratch() > room)
      return {tables()};
    return {tables(), split_tables(reducer_, *split_), split_->reducing_scratch()};
  }
  [[nodiscard]] Reconstructing reconstructing(size_t room) const {
    const Program &program = device_->program();
    const Bounds &bounds =
        bounds_.get(count_, [&] { return std::make_unique<Bounds>(program, basis_.product(), count_); });
    if (split_ && split_->reconstructing_scratch() <= room)
      return {tables(), bounds, split_tables(reconstructor_, *split_), nullptr, split_->reconstructing_scratch()};
    const CofactorTree &tree =
        tree_.get(count_, [&] { return std::make_unique<CofactorTree>(program, basis_.moduli(), tables(), budget()); });
    return {tables(), bounds, nullptr, &tree, tree.scratch_words_per_integer()};
  }

  // Calls launch(residues, xs, count, scratch) on pieces whose scratch fits, with so many words of it for each integer.
  template <class Launch>
  void in_pieces(Rows residues, Magnitudes xs, size_t n, size_t each, const Launch &launch) const {
    if (each == 0)
      return launch(residues, xs, n, Array{});
    const size_t lane_words = device_->settings().lane_words;
    if (each > lane_words)
      fail(SUNZI_TOO_LARGE, "one integer takes %zu bytes on the device, where a piece may have %zu", 8 * each,
           8 * lane_words);
    const size_t piece = std::clamp<size_t>(lesser(lane_words, ample_scratch_words) / each, 1, n);
    // OpenCL frees it once the commands that use it are over.
    const Memory scratch = device_->program().allocate(piece * each);
    for (size_t first = 0; first < n; first += piece)
      launch(Rows{residues.words + first, residues.stride},
             Magnitudes{xs.words + first * xs.limbs, xs.limbs, xs.negative + first}, lesser(piece, n - first),
             Array{scratch.get(), 0});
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
  std::optional<Split> split_;
  Lazy<ModulusTables> tables_;
  Lazy<Bounds> bounds_;
  Lazy<TwoLevelReducer> reducer_;
  Lazy<TwoLevelReconstructor> reconstructor_;
  Lazy<CofactorTree> tree_;
  Lazy<size_t> first_composite_;
};

} // namespace

std::unique_ptr<const DeviceBasis> OpenClDevice::adopt(const PlannedBasis &basis) {
  const size_t count = basis.moduli().size(), budget = basis.options().memory_budget_bytes;
  if (count > most_moduli)
    fail(SUNZI_TOO_LARGE, "%zu moduli are more than a device's limit of %zu", count, most_moduli);
  if (ModulusTables::bytes(count, depth) > budget)
    fail(SUNZI_TOO_LARGE, "the memory budget is %zu bytes; the device's tables need at least %zu", budget,
         ModulusTables::bytes(count, depth));
  return std::make_unique<OpenClBasis>(std::static_pointer_cast<OpenClDevice>(shared_from_this()), basis);
}

} // namespace sunzi::gpu
