# Language level, warnings and sanitizers for one of this project's targets.
# Never add -ffast-math, which voids the rounding margins and the NaN checks, nor
# -march=native, which voids packages: src/kernel chooses its instructions at run time.
function(spectrace_configure target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE SPT_VERSION_TEXT="${PROJECT_VERSION}")
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${target} PRIVATE
    -fno-math-errno -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
    -Wcast-qual -Wwrite-strings -Wformat=2 -Wvla -Wundef)
  if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    # None is a fault: an enum constant in a formula, the CMPLX of Apple's own header, and an
    # `omp simd` loop that stays scalar.
    target_compile_options(${target} PRIVATE
      -Wno-enum-float-conversion -Wno-complex-component-init -Wno-pass-failed)
  endif()
  if(SPECTRACE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(SPECTRACE_SANITIZE)
    target_compile_options(${target} PRIVATE
      -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
endfunction()
