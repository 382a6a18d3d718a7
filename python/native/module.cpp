// sunzi._native. The Python files beside it give these calls their keywords, types and docstrings.
#include "python/native/basis.hpp"
#include "python/native/functions.hpp"
#include "python/native/loop.hpp"

PYBIND11_MODULE(_native, native) {
  using namespace sunzi::python;
  NumPy::find();

  native.def("version", sunzi_version).def("tier", [] {
    const char *name = nullptr;
    check(sunzi_tier(&name));
    return name;
  });

  py::class_<Basis>(native, "Basis", py::module_local())
      .def_static("of_moduli", Basis::of_moduli)
      .def_static("primes", Basis::of_capacity<sunzi_basis_create_primes>)
      .def_static("gentle", Basis::of_capacity<sunzi_basis_create_gentle>)
      .def_static("gentle_primes", Basis::of_capacity<sunzi_basis_create_gentle_primes>)
      .def_static("of_table", Basis::of_table)
      .def("moduli", &Basis::list_moduli)
      .def("product", &Basis::product)
      .def("reduce", &Basis::reduce)
      .def("reconstruct", &Basis::reconstruct);

  py::class_<Extension>(native, "Extension", py::module_local())
      .def(py::init<const Basis &, py::handle, py::handle, py::handle>(), py::keep_alive<1, 2>())
      .def("extend", &Extension::extend);

  py::class_<Loop>(native, "Loop", py::module_local())
      .def(py::init<py::handle, py::handle, py::handle, py::handle, py::handle>())
      .def("set_primes", &Loop::set_primes)
      .def("stop_early", &Loop::stop_early)
      .def("resume", &Loop::resume)
      .def("set_checkpoint", &Loop::set_checkpoint)
      .def("run", &Loop::run);

  native.def("solve", solve)
      .def("remainders", remainders)
      .def("rational_reconstruct", rational_reconstruct)
      .def("mul", mul)
      .def("product", product)
      .def("to_decimal", to_decimal)
      .def("from_decimal", from_decimal)
      .def("matrix_mul", matrix_mul)
      .def("matrix_det", matrix_det);
}
