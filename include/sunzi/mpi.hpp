// The C++ form of sunzi/mpi.h.
#ifndef SUNZI_MPI_HPP
#define SUNZI_MPI_HPP

#include <sunzi/builder.hpp>
#include <sunzi/mpi.h>

namespace sunzi {
inline namespace v1 {

struct detail::Controller {
  static Builder &checked(Builder &builder, sunzi_status status) { return builder.checked(status); }
};

// As Builder::run. Only rank 0 uses its builder. A rank whose box threw gets that exception, and the others an Error.
template <class Box> Builder &run_on_ranks(Builder &builder, Box box, MPI_Comm communicator) {
  detail::BlackBox<Box> carrier(box);
  const sunzi_status status = sunzi_mpi_run(builder.get(), carrier.call, &carrier, communicator);
  carrier.rethrow();
  return detail::Controller::checked(builder, status);
}

} // namespace v1
} // namespace sunzi

#endif
