// A lane finishes its last piece before it takes the next, so the two take turns.
#include "kernels/gpu/pipeline.hpp"

namespace sunzi::gpu {
namespace {

// Larger pieces gain nothing on a launch's cost, and overlap less.
constexpr size_t ample_piece_words = (size_t{32} << 20) / 8;

// A driver that keeps no times still gives results.
cl_ulong nanoseconds_of(cl_event event) {
  cl_ulong start = 0, end = 0;
  const auto info = loader().clGetEventProfilingInfo;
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
  if (lane.arena_words < piece.words()) {
    lane.arena.reset();
    lane.arena = program_.allocate(piece.words());
    lane.arena_words = piece.words();
  }
  if (const size_t words = greater(piece.in_words + piece.out_words, 1); lane.staging_words < words) {
    lane.unpin();
    lane.pinned.reset(
        SUNZI_CL_MAKE(clCreateBuffer, program_.context(), cl_mem_flags{CL_MEM_ALLOC_HOST_PTR}, 8 * words, nullptr));
    lane.staging = static_cast<Word *>(SUNZI_CL_MAKE(clEnqueueMapBuffer, lane.queue.get(), lane.pinned.get(),
                                                     cl_bool{CL_TRUE}, cl_map_flags{CL_MAP_READ | CL_MAP_WRITE},
                                                     size_t{0}, 8 * words, 0U, nullptr, nullptr));
    lane.staging_words = words;
  }
}

// A command that failed shows only in its event.
void Pipeline::finish(Lane &lane, const Job &job) {
  if (!lane.chain)
    return;
  SUNZI_CL(clFinish, lane.queue.get());
  for (const auto &[event, is_transfer] : lane.chain->commands()) {
    check(query<cl_int>(loader().clGetEventInfo, event.get(), CL_EVENT_COMMAND_EXECUTION_STATUS), "a command");
    (is_transfer ? transfer_nanoseconds : kernel_nanoseconds) += nanoseconds_of(event.get());
  }
  lane.chain.reset();
  job.unpack(lane.staging + lane.piece.in_words, lane.piece);
}

void Pipeline::run(const Job &job, size_t n, size_t lanes, size_t lane_words, const Launching &launching) {
  try {
    size_t turn = 0;
    for (size_t first = 0; first < n; turn = (turn + 1) % lanes) {
      Lane &lane = lanes_[turn];
      finish(lane, job);
      const Piece piece = lane.piece = job.cut(first, lesser(lane_words, ample_piece_words));
      if (piece.words() > lane_words)
        fail(SUNZI_TOO_LARGE, "one integer takes %zu bytes on the device, where a piece may have %zu",
             8 * piece.words(), 8 * lane_words);
      reserve(lane, piece);
      job.pack(lane.staging, piece);
      const Array in{lane.arena.get(), 0}, out = in + piece.in_words;
      Chain &chain = lane.chain.emplace(program_, launching, lane.queue.get());
      chain.write(in, lane.staging, piece.in_words);
      job.launch(chain, out, in, out + piece.out_words, piece);
      chain.read(lane.staging + piece.in_words, out, piece.out_words);
      first += piece.count;
    }
    for (size_t k = 0; k < lanes; ++k)
      finish(lanes_[(turn + k) % lanes], job);
  } catch (...) {
    // Unpinning waits for the queue. A queue that has seen a failure may be useless, so all is made anew.
    release();
    throw;
  }
}

} // namespace sunzi::gpu
