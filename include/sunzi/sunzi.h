/* sunzi: Chinese remaindering at vector speed. This header includes the whole C interface of libsunzi.
 *
 * Arguments come in GMP's order: outputs, inputs, then the plan or the options. Unless a function allows it,
 * outputs overlap neither the inputs nor each other. */
#ifndef SUNZI_SUNZI_H
#define SUNZI_SUNZI_H

#include <sunzi/basis.h>
#include <sunzi/big_basis.h>
#include <sunzi/builder.h>
#include <sunzi/core.h>
#include <sunzi/device.h>
#include <sunzi/extension.h>
#include <sunzi/gentle.h>
#include <sunzi/ladder.h>
#include <sunzi/layout.h>
#include <sunzi/matrix.h>
#include <sunzi/mod_plan.h>
#include <sunzi/mul.h>
#include <sunzi/poly.h>
#include <sunzi/radix.h>
#include <sunzi/rational.h>
#include <sunzi/solve.h>

#endif
