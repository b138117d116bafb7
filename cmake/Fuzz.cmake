# libFuzzer targets for the readers, one for each tests/fuzz/fuzz_<name>.c. See tests/fuzz/run.
option(SPECTRACE_FUZZ "Build the fuzz targets (needs Clang)" OFF)
if(NOT SPECTRACE_FUZZ)
  return()
endif()
if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "SPECTRACE_FUZZ needs Clang: configure with -DCMAKE_C_COMPILER=clang")
endif()

set(reader_sources ${SPECTRACE_SOURCES})
list(FILTER reader_sources INCLUDE REGEX "/src/(base|formula|input|operator|options|result)/[^/]*$")
add_library(spectrace_readers STATIC ${SPECTRACE_SOURCES})
spectrace_configure(spectrace_readers)
target_compile_options(spectrace_readers PUBLIC
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(spectrace_readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(spectrace_readers PUBLIC ${SPECTRACE_DEPENDENCIES})

# Results and options refer to the table of jobs, and so to all else, which is linked but not fuzzed.
set(other_sources ${SPECTRACE_SOURCES})
list(REMOVE_ITEM other_sources ${reader_sources})
set_source_files_properties(${other_sources} PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")

# Tracing comparisons in the loops over samples would take most of the time and find nothing.
set(sampling_sources ${reader_sources})
list(FILTER sampling_sources INCLUDE REGEX "/(evaluate|samples|symbol|fejer|eta|rule)\\.c$")
set_source_files_properties(${sampling_sources} PROPERTIES
  COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)

add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/fuzz/fuzz_*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  spectrace_configure(${name})
  target_link_libraries(${name} PRIVATE spectrace_readers)
  add_dependencies(fuzzers ${name})
endforeach()
