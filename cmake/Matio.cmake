# matio is not linked: src/input/mat.c loads it when a MAT-file is met, by the name found here.
find_path(SPT_MATIO_INCLUDE_DIR matio.h REQUIRED)
find_library(SPT_MATIO_LIBRARY matio REQUIRED)
get_filename_component(matio_file ${SPT_MATIO_LIBRARY} REALPATH)
if(matio_file MATCHES "libmatio\\.so\\.([0-9]+)")
  set(SPT_MATIO_ABI ${CMAKE_MATCH_1})
  set(matio_name libmatio.so.${SPT_MATIO_ABI})
elseif(matio_file MATCHES "\\.dylib$")
  # macOS's loader does not search where package managers install.
  set(matio_name ${SPT_MATIO_LIBRARY})
else()
  message(FATAL_ERROR "matio must be a shared library, but ${matio_file} was found")
endif()
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/input/mat.c PROPERTIES
  INCLUDE_DIRECTORIES ${SPT_MATIO_INCLUDE_DIR}
  COMPILE_DEFINITIONS SPT_MATIO_LIBRARY="${matio_name}")
