// A lane finishes its last piece before it takes the next, so the two take turns.
#include "kernels/gpu/pipeline.hpp"

namespace sunzi::gpu {
namespace {

// A driver that keeps no times still gives results.
cl_ulong nanoseconds_of(const Loader &cl, cl_event event) {
  cl_ulong start = 0, end = 0;
  const auto info = cl.clGetEventProfilingInfo;
  const bool known = info(event, CL_PROFILING_COMMAND_START, sizeof start, &start, nullptr) == CL_SUCCESS &&
                     info(event, CL_PROFILING_COMMAND_END, sizeof end, &end, nullptr) == CL_SUCCESS;
  return known ? end - lesser(start, end) : 0;
}

} // namespace

void Pipeline::Lane::unpin() {
  if (staging != nullptr && is_usable()) {
    loader().clEnqueueUnmapMemObject(queue.get(), pinned.get(), staging, 0, nullptr, nullptr);
    loader().clFinish(queue.get());
  }
  staging = nullptr;
  staging_words = 0;
  pinned.reset();
}

void Pipeline::release() {
  for (Lane &lane : lanes_) {
    if (lane.chain && is_usable())
      loader().clFinish(lane.queue.get());
    lane.unpin();
    lane.chain.reset();
    lane.arena.reset();
    lane.arena_words = 0;
    lane.queue.reset();
  }
}

// A mapped buffer of the host's memory is the portable way to get pinned pages.
void Pipeline::reserve(Lane &lane, const Piece &piece) {
  if (!lane.queue)
    lane.queue.reset(SUNZI_CL_MAKE(clCreateCommandQueue, program_.context(), program_.device(),
                                   cl_command_queue_properties{CL_QUEUE_PROFILING_ENABLE}));
  if (lane.arena_words < piece.words) {
    lane.arena.reset();
    lane.arena = program_.allocate(piece.words);
    lane.arena_words = piece.words;
  }
  if (const size_t words = piece.staging_words; lane.staging_words < words) {
    lane.unpin();
    lane.pinned.reset(
        SUNZI_CL_MAKE(clCreateBuffer, program_.context(), cl_mem_flags{CL_MEM_ALLOC_HOST_PTR}, 8 * words, nullptr));
    lane.staging = static_cast<Word *>(SUNZI_CL_MAKE(clEnqueueMapBuffer, lane.queue.get(), lane.pinned.get(),
                                                     cl_bool{CL_TRUE}, cl_map_flags{CL_MAP_READ | CL_MAP_WRITE},
                                                     size_t{0}, 8 * words, 0U, nullptr, nullptr));
    lane.staging_words = words;
  }
}

// The results are asked for only now, since some drivers block on a read into memory that is not pinned. A command that
// failed shows only in its event.
void Pipeline::finish(Lane &lane, const Job &job) {
  if (!lane.chain)
    return;
  job.fetch(*lane.chain, {lane.arena.get(), 0}, lane.staging, lane.piece);
  SUNZI_CL(clFinish, lane.queue.get());
  const Loader &cl = loader();
  for (const auto &[event, is_transfer] : lane.chain->commands()) {
    check(query<cl_int>(cl.clGetEventInfo, event.get(), CL_EVENT_COMMAND_EXECUTION_STATUS), "a command");
    (is_transfer ? transfer_nanoseconds : kernel_nanoseconds) += nanoseconds_of(cl, event.get());
  }
  lane.chain.reset();
  job.unpack(lane.staging, lane.piece);
}

void Pipeline::run(const Job &job, size_t n, size_t lanes, size_t lane_words, const Launching &launching) {
  try {
    size_t turn = 0;
    for (size_t first = 0; first < n; turn = (turn + 1) % lanes) {
      Lane &lane = lanes_[turn];
      finish(lane, job);
      const Piece piece = lane.piece = job.cut(first, {lane_words, launching.piece_words});
      if (piece.words > lane_words)
        fail(SUNZI_TOO_LARGE, "one integer takes %zu bytes on the device, where a piece may have %zu", 8 * piece.words,
             8 * lane_words);
      reserve(lane, piece);
      job.start(lane.chain.emplace(program_, launching, lane.queue.get()), {lane.arena.get(), 0}, lane.staging, piece);
      first += piece.count;
    }
    for (size_t k = 0; k < lanes; ++k)
      finish(lanes_[(turn + k) % lanes], job);
  } catch (...) {
    // Releasing waits for the queues. A queue that has seen a failure may be useless, so all is made anew.
    release();
    throw;
  }
}

} // namespace sunzi::gpu
