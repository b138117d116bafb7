# Finds the libraries, and lists them in link order in SPECTRACE_DEPENDENCIES.
find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
pkg_check_modules(SPT_OPENBLAS REQUIRED IMPORTED_TARGET openblas)
# LAPACKE is a library of its own on Debian, and part of OpenBLAS in most other builds.
pkg_search_module(SPT_LAPACKE REQUIRED IMPORTED_TARGET lapacke openblas)
pkg_check_modules(SPT_YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(SPT_ZIP REQUIRED IMPORTED_TARGET libzip zlib)

# gsl.pc would bring in gslcblas; GSL must use OpenBLAS's CBLAS instead.
find_path(SPT_GSL_INCLUDE_DIR gsl/gsl_errno.h REQUIRED)
find_library(SPT_GSL_LIBRARY gsl REQUIRED)

# SuiteSparse before version 7 has neither pkg-config files nor a CMake package.
find_path(SPT_SUITESPARSE_INCLUDE_DIR suitesparse/umfpack.h REQUIRED)
find_library(SPT_UMFPACK_LIBRARY umfpack REQUIRED)
find_library(SPT_AMD_LIBRARY amd REQUIRED)
find_library(SPT_BTF_LIBRARY btf REQUIRED)

set(SPECTRACE_DEPENDENCIES
    ${SPT_UMFPACK_LIBRARY} ${SPT_AMD_LIBRARY} ${SPT_BTF_LIBRARY}
    PkgConfig::SPT_OPENBLAS PkgConfig::SPT_LAPACKE ${SPT_GSL_LIBRARY} PkgConfig::SPT_YAML
    PkgConfig::SPT_ZIP ${CMAKE_DL_LIBS} OpenMP::OpenMP_C m)
