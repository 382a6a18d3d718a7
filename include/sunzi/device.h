/* Batches on an OpenCL 1.2 device, with the same results as on the CPU. Nothing that is asked of a device falls back on
 * the CPU. Any number of threads may use one device. This header needs none of OpenCL's.
 *
 * SUNZI_UNAVAILABLE   the build has no OpenCL, or the system has no loader, no driver or no such device
 * SUNZI_DEVICE_ERROR  the kernels failed to build, the device's memory is exhausted, the driver failed otherwise, or
 *                     this is the child of a process that has used a device. Outputs are valid but unspecified.
 * SUNZI_TOO_LARGE     a basis has more than 2^18 moduli, a table passes the memory budget or the device's largest
 *                     buffer, or one integer or one matrix of residues passes half of the memory limit */
#ifndef SUNZI_DEVICE_H
#define SUNZI_DEVICE_H

#include <sunzi/basis.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What cl_context, cl_device_id, cl_command_queue, cl_event and cl_mem point to. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
struct _cl_context;
struct _cl_device_id;
struct _cl_command_queue;
struct _cl_event;
struct _cl_mem;
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct sunzi_device sunzi_device;

/* Devices count from 0 over all drivers, GPUs first. With none, *count is 0 and the status gives the cause. A name is
 * for people, and is cut to `size` bytes with its null. */
SUNZI_API sunzi_status sunzi_device_count(size_t *count);
SUNZI_API sunzi_status sunzi_device_list_name(char *text, size_t size, size_t index);

/* In a context of its own, or in the host's, which it retains. It builds the kernels, unless another sunzi_device has
 * them for that context and device. After a failure *out is NULL. */
SUNZI_API sunzi_status sunzi_device_create(sunzi_device **out, size_t index);
SUNZI_API sunzi_status sunzi_device_create_in_context(sunzi_device **out, struct _cl_context *context,
                                                      struct _cl_device_id *id);
/* Accepts NULL. Bases made for the device go on working, but options that name it must not be used again. */
SUNZI_API void sunzi_device_destroy(sunzi_device *device);

/* It lasts as long as the device. NULL gives "". */
SUNZI_API const char *sunzi_device_name(const sunzi_device *device);

/* The most bytes that the work on a batch may take there, beside the tables; a larger batch goes in pieces. 0, the
 * default, means half of the device's memory. This also frees what the device keeps between calls. */
SUNZI_API sunzi_status sunzi_device_set_memory_limit(sunzi_device *device, size_t bytes);

/* The most items in a work-group, within what the device allows. 0, the default, means 256, or 32 on a CPU. */
SUNZI_API sunzi_status sunzi_device_set_work_group_limit(sunzi_device *device, size_t items);

/* The totals so far, by the device's clock, of all calls but the sunzi_cl_ ones. They may overlap. */
SUNZI_API sunzi_status sunzi_device_get_times(double *transfer_seconds, double *kernel_seconds, sunzi_device *device);

/* Sends these to the device: the determinants, and on a basis made with the options, sunzi_reduce_batch, _limbs and
 * _rationals, and sunzi_reconstruct_batch and _limbs. Every other call is the CPU's. NULL, the default, means the CPU.
 */
SUNZI_API sunzi_status sunzi_options_set_device(sunzi_options *options, sunzi_device *device);

/* Calls on the host's own buffers and queue, for a basis on a device in that context. They enqueue and flush, and do
 * not wait; the basis may be destroyed meanwhile. Layouts are those of sunzi/basis.h, and arrays do not overlap. The
 * kernels read back what they write, except the outputs of sunzi_cl_reconstruct, which alone may be write-only.
 *
 * SUNZI_INVALID_ARGUMENT  the basis has no device, an array runs past its buffer or lacks the access needed, or
 *                         something is of another context. Nothing has been enqueued.
 * SUNZI_DEVICE_ERROR      some commands may have been enqueued; finish the queue before using the outputs again */

typedef struct {
  struct _cl_mem *buffer;
  size_t offset; /* in elements */
} sunzi_cl_array;

/* As the first and the last three arguments of OpenCL's own calls. The queue may be out of order. */
typedef struct {
  struct _cl_command_queue *queue;
  uint32_t wait_count;
  struct _cl_event *const *wait_list;
  struct _cl_event **event; /* may be NULL; the caller releases *event, which is NULL after a failure */
} sunzi_cl_submission;

/* As sunzi_reduce_limbs and sunzi_reconstruct_limbs. `negative` is of cl_uchar, and its buffer may be NULL as there.
 * Unless stated, arrays are of cl_ulong. Each call in the queue holds up to 128 MiB of scratch. */
SUNZI_API sunzi_status sunzi_cl_reduce(sunzi_cl_array residues, size_t stride, sunzi_cl_array xs, size_t limbs,
                                       sunzi_cl_array negative, size_t n, const sunzi_basis *basis,
                                       const sunzi_cl_submission *submission);
SUNZI_API sunzi_status sunzi_cl_reconstruct(sunzi_cl_array xs, size_t limbs, sunzi_cl_array negative,
                                            sunzi_cl_array residues, size_t stride, size_t n, sunzi_range range,
                                            const sunzi_basis *basis, const sunzi_cl_submission *submission);

/* Divides the residues of numerators by those of their denominators. The results and `bad`, which is
 * of cl_uint, are as from sunzi_reduce_rationals. */
SUNZI_API sunzi_status sunzi_cl_divide(sunzi_cl_array residues, size_t stride, sunzi_cl_array bad, sunzi_cl_array dens,
                                       size_t dens_stride, size_t n, const sunzi_basis *basis,
                                       const sunzi_cl_submission *submission);

/* Row i of `matrices` is an n x n matrix with entries in [0, modulus i), and is destroyed. dets[i] is its determinant.
 * SUNZI_INVALID_ARGUMENT if a modulus is not prime, and SUNZI_TOO_LARGE if n > 2^24. */
SUNZI_API sunzi_status sunzi_cl_determinants(sunzi_cl_array dets, sunzi_cl_array matrices, size_t stride, size_t n,
                                             const sunzi_basis *basis, const sunzi_cl_submission *submission);

#ifdef __cplusplus
}
#endif

#endif
