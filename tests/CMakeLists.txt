# Each tests/<layer>/test_<name>.c is one cmocka program, registered as <layer>.<name>.
pkg_check_modules(SPT_CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(spectrace_test_support STATIC ${support_sources})
spectrace_configure(spectrace_test_support)
target_include_directories(spectrace_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(spectrace_test_support PUBLIC SPT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(spectrace_test_support PUBLIC spectrace_static PkgConfig::SPT_CMOCKA)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "^(.*)/test_(.*)\\.c$" "\\1.\\2" name ${source})
  add_executable(${name} ${source})
  spectrace_configure(${name})
  target_link_libraries(${name} PRIVATE spectrace_test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "OPENBLAS_NUM_THREADS=1;OMP_WAIT_POLICY=passive" TIMEOUT 400)
endforeach()

foreach(function malloc calloc realloc aligned_alloc strdup strndup)
  target_link_options(api.no_memory PRIVATE LINKER:--wrap=${function})
endforeach()
foreach(function calloc realloc aligned_alloc)
  target_link_options(finite.no_memory PRIVATE LINKER:--wrap=${function})
endforeach()
foreach(function renameat fdatasync)
  target_link_options(result.staging PRIVATE LINKER:--wrap=${function})
endforeach()
file(STRINGS api/test_failed_routines.c routines REGEX "^WRAP\\(")
list(TRANSFORM routines REPLACE "^WRAP\\(([A-Za-z0-9_]+).*" "LINKER:--wrap=\\1")
target_link_options(api.failed_routines PRIVATE ${routines})
target_link_options(qh.failure PRIVATE LINKER:--wrap=LAPACKE_zgesvd_work)

# All private headers must compile in one file, so that no name has two meanings. The generic
# kernels are left out: they are templates, which each instruction set includes with its own macros.
file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/*/*.h)
list(FILTER headers EXCLUDE REGEX "^kernel/generic")
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN headers "" includes)
file(GENERATE OUTPUT all_headers.c CONTENT "${includes}")
add_library(api.headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.c)
spectrace_configure(api.headers)
target_link_libraries(api.headers PRIVATE spectrace_static)

# Each tests/<layer>/test_<name>.py drives the built command, with Python's own unittest.
if(SPECTRACE_COMMAND)
  # Some need SciPy, which the system's Python has even if another comes first on the PATH.
  execute_process(COMMAND /usr/bin/python3 -c "import scipy" RESULT_VARIABLE no_scipy ERROR_QUIET)
  if(NOT Python3_EXECUTABLE AND NOT no_scipy)
    set(Python3_EXECUTABLE /usr/bin/python3)
  endif()
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  set(python_environment SPECTRACE_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1
      OMP_WAIT_POLICY=passive)
  if(SPECTRACE_SANITIZE)
    list(APPEND python_environment SPECTRACE_USER_FLAGS=-fsanitize=address,undefined)
  endif()
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
  list(FILTER scripts EXCLUDE REGEX "^python/") # `scripts/test bindings` runs those on a wheel
  if(NOT SPECTRACE_HAS_MPI)
    list(REMOVE_ITEM scripts cli/test_mpi.py)
  endif()
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "^(.*)/test_(.*)\\.py$" "\\1.\\2" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -m unittest ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${python_environment}" TIMEOUT 400)
  endforeach()
endif()
